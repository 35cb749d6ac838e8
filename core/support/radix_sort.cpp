#include "core/support/radix_sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "core/support/opaque.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

constexpr unsigned kDigitBits = 11;
constexpr Index kDigits = 1U << kDigitBits;
/// With fewer words, the tables of digits cost more than they save.
constexpr std::size_t kFewestWords = 512;
constexpr std::size_t kLongestInsertion = 16;
constexpr std::size_t kStep = 8;

/// The first two digits of a word, once the bits in which no words differ are left out.
class Prefix {
 public:
  explicit Prefix(std::span<const Word> words) {
    Index most_upper = 0;
    Index most_lower = 0;
    for (const Word word : words) {
      least_upper_ = std::min(least_upper_, upper(word));
      most_upper = std::max(most_upper, upper(word));
      most_lower |= lower(word);
    }
    const auto lower_bits = static_cast<unsigned>(std::bit_width(most_lower));
    const auto upper_bits = static_cast<unsigned>(std::bit_width(most_upper - least_upper_));
    upper_weight_ = Word{1} << lower_bits;
    // With no bit to keep, every product is 0 whatever this is.
    raise_ = Word{1} << (64 - std::max(1U, upper_bits + lower_bits));
  }

  Index operator()(Word word) const {
    const Word packed = (upper(word) - least_upper_) * upper_weight_ + lower(word);
    return static_cast<Index>(packed * raise_ >> (64 - 2 * kDigitBits));
  }

 private:
  Index least_upper_ = ~Index{0};
  /// Powers of two, since the baseline x86-64 multiplies faster than it shifts by a variable.
  Word upper_weight_;
  Word raise_;
};

/// Stable, by `digit(word)`, of which `counts` has the frequencies.
template <class Digit>
void scatter(std::span<const Word> words, std::array<Index, kDigits>& counts, Digit digit,
             Word* out) {
  std::exclusive_scan(counts.begin(), counts.end(), counts.begin(), Index{0});
  in_steps<kStep>(words.size(), [&counts, words, digit, out](auto size, std::size_t begin) {
    const Word* const step = &words[begin];
    std::array<Index, size> places;
    for (std::size_t i = 0; i < places.size(); ++i) places[i] = opaque(digit(step[i]));
    for (Index& place : places) place = counts[place]++;
    for (std::size_t i = 0; i < places.size(); ++i) out[places[i]] = step[i];
  });
}

/// Copies words that are in order but for runs with one prefix, and sorts those on the way.
void sort_runs(std::span<const Word> words, Prefix prefix, Word* out) {
  Word largest = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const Word word = out[i] = words[i];
    if (word >= largest) [[likely]] {
      largest = word;
      continue;
    }
    std::size_t at = i;
    for (; at > 0 && out[at - 1] > word; --at) out[at] = out[at - 1];
    out[at] = word;
    if (i - at < kLongestInsertion) continue;
    const Index run = prefix(word);
    for (; i + 1 < words.size() && prefix(words[i + 1]) == run; ++i) out[i + 1] = words[i + 1];
    while (at > 0 && prefix(out[at - 1]) == run) --at;
    vector_sort(std::span(out + at, out + i + 1));
    largest = out[i];
  }
}

}  // namespace

void radix_sort(std::span<Word> words, std::span<Word> out) {
  if (words.size() < kFewestWords) {
    std::copy(words.begin(), words.end(), out.begin());
    return vector_sort(out);
  }
  const Prefix prefix(words);
  const auto low = [prefix](Word word) { return prefix(word) % kDigits; };
  const auto high = [prefix](Word word) { return prefix(word) / kDigits; };
  std::array<Index, kDigits> lows{};
  std::array<Index, kDigits> highs{};
  in_steps<kStep>(words.size(), [&](auto size, std::size_t begin) {
    const Word* const step = &words[begin];
    std::array<Index, size> prefixes;
    prefetch_to_write(&out[begin]);  // Its last reader may have been another core.
    for (std::size_t i = 0; i < prefixes.size(); ++i) prefixes[i] = opaque(prefix(step[i]));
    for (const Index both : prefixes) {
      ++lows[both % kDigits];
      ++highs[both / kDigits];
    }
  });
  scatter(words, lows, low, out.data());
  scatter(out, highs, high, words.data());
  sort_runs(words, prefix, out.data());
}

}  // namespace lfrgen
