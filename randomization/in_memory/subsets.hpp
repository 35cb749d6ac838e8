#pragma once

#include <array>
#include <bit>
#include <span>

#include "core/support/random.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

/// All short strings of bits, by their number of ones and then by value. Those that fit fewer bits
/// come first, so one table serves every length.
class ShortSubsets {
 public:
  static constexpr unsigned kLongest = 12;

  constexpr ShortSubsets() {
    std::uint16_t size = 0;
    for (unsigned ones = 0; ones <= kLongest; ++ones) {
      begin_[ones] = size;
      for (unsigned bits = 0; bits < strings_.size(); ++bits) {
        if (static_cast<unsigned>(std::popcount(bits)) != ones) continue;
        strings_[size++] = static_cast<std::uint16_t>(bits);
        for (unsigned length = std::bit_width(bits); length <= kLongest; ++length)
          ++count_[length][ones];
      }
    }
  }

  Word draw(unsigned length, unsigned ones, Draws& draws) const {
    return strings_[begin_[ones] + draws.below(count_[length][ones])];
  }

 private:
  std::array<std::uint16_t, 1U << kLongest> strings_{};
  std::array<std::uint16_t, kLongest + 1> begin_{};
  std::array<std::array<std::uint16_t, 16>, kLongest + 1> count_{};
};

inline constexpr ShortSubsets kShortSubsets;

/// Draws uniformly random strings of bits with a given number of ones. Its members are inlined, so
/// that they count bits as their caller's instruction set does.
class Subsets {
 public:
  explicit Subsets(Seed seed) : draws_(seed), random_(seed) {}

  /// Bits past the length are undefined.
  [[gnu::always_inline]] void draw(Index length, Index ones, Word* out) {
    if (length <= ShortSubsets::kLongest) {
      *out = kShortSubsets.draw(length, ones, draws_);
      return;
    }
    const Index fewer = std::min(ones, length - ones);
    const std::span words(out, divide_up(length, 64));
    // No step tells places apart, so every string is as likely.
    correct(words, length, draw_about(words, length, fewer), fewer);
    for (Word& word : words) word ^= -Word{fewer != ones};
  }

 private:
  /// Independent bits, of which somewhat fewer than `ones` are ones. Returns how many are.
  [[gnu::always_inline]] Index draw_about(std::span<Word> words, Index length, Index ones) {
    // In 32nds. A word takes random bits for each binary digit of it, from the lowest one on.
    const Index chance = ones < 8 ? 0 : (32 * ones - (16U << std::bit_width(ones) / 2)) / length;
    const auto lowest = static_cast<unsigned>(std::countr_zero(chance | 32));
    Random random = random_;
    Index count = 0;
    for (std::size_t i = 0; i < words.size(); ++i) {
      Word bits = 0;
      for (unsigned digit = lowest; digit < 5; ++digit) {
        const Word coins = random.next();
        bits = (bits & coins) | ((bits | coins) & -Word{chance >> digit & 1});
      }
      words[i] = bits &= ~Word{0} >> (i + 1 < words.size() ? 0 : 64 * words.size() - length);
      count += static_cast<Index>(std::popcount(bits));
    }
    random_ = random;
    return count;
  }

  /// Sets or clears random bits until `count` has become `ones`.
  [[gnu::always_inline]] void correct(std::span<Word> words, Index length, Index count,
                                      Index ones) {
    const bool sets = count < ones;
    Draws draws = draws_;
    for (Index left = sets ? ones - count : count - ones; left > 0;) {
      const Index place = draws.below(length);
      const Word is_hit = (words[place / 64] >> place % 64 & 1) ^ Word { sets };
      words[place / 64] ^= is_hit << place % 64;
      left -= static_cast<Index>(is_hit);
    }
    draws_ = draws;
  }

  Draws draws_;
  Random random_;
};

}  // namespace lfrgen
