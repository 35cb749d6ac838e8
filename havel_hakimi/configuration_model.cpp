#include "havel_hakimi/configuration_model.hpp"

#include <algorithm>

#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

/// Gives each edge end of some nodes a random key, so that sorting shuffles them.
template <class Push>
void keyed_ends(const DegreeSequence& degrees, Count begin, Count end, Seed seed, Count keys,
                Push push) {
  for (auto rank = static_cast<Node>(begin); rank < end; ++rank) {
    Random random(seed.split(rank));
    for (Degree i = degrees[rank]; i > 0; --i) {
      push(make_word(static_cast<Node>(random.below(keys)), rank));
    }
  }
}

Edge edge_of(Word one, Word other) { return make_edge(lower(one), lower(other)); }

/// Sorting leaves ends with equal keys in the order of their ranks. This shuffles each such run.
class Untied final : public WordSource {
 public:
  Untied(WordStream sorted, Seed seed) : sorted_(std::move(sorted)), random_(seed) {}

  std::size_t read(std::span<Word> out) override {
    if (ready_.empty()) refill();
    return take_words(ready_, out);
  }

  std::size_t held() const override { return sorted_.held(); }

 private:
  void refill() {
    block_.resize(kHandOver);
    block_.resize(sorted_.read(block_));
    for (; !sorted_.empty() && upper(*sorted_) == upper(block_.back()); ++sorted_)
      block_.push_back(*sorted_);
    for (auto run = block_.begin(); run != block_.end();) {
      const auto end =
          std::find_if(run, block_.end(), [&](Word next) { return upper(next) != upper(*run); });
      shuffle(std::span(std::exchange(run, end), end), random_);
    }
    ready_ = block_;
  }

  WordStream sorted_;
  Random random_;
  Buffer<Word> block_;
  std::span<const Word> ready_;
};

class Pairs final : public WordSource {
 public:
  explicit Pairs(WordStream ends) : ends_(std::move(ends)) {}

  std::size_t read(std::span<Edge> out) override {
    std::array<Word, 2 * kHandOver> ends;
    const std::size_t size =
        ends_.read(std::span(ends).first(2 * std::min(out.size(), kHandOver))) / 2;
    for (std::size_t i = 0; i < size; ++i) out[i] = edge_of(ends[2 * i], ends[2 * i + 1]);
    return size;
  }
  std::size_t held() const override { return ends_.held(); }

 private:
  WordStream ends_;
};

Buffer<Word> sorted_ends(const DegreeSequence& degrees, Seed seed) {
  Buffer<Word> ends;
  ends.reserve(degrees.ends());
  keyed_ends(degrees, 0, degrees.connected(), seed, kEndKeys,
             [&](Word keyed) { ends.push_back(keyed); });
  vector_sort(ends);
  return ends;
}

Buffer<Word> shuffled_ends(const DegreeSequence& degrees, Seed seed) {
  Buffer<Word> ends(degrees.ends());
  auto next = ends.begin();
  for (Node rank = 0; rank < degrees.connected(); ++rank)
    next = std::fill_n(next, degrees[rank], rank);
  Random random(seed);
  shuffle(std::span(ends), random);
  return ends;
}

}  // namespace

EdgeStream configuration_model(const DegreeSequence& degrees, Seed seed, Revision revision,
                               Context context, Count keys) {
  auto sorter = std::make_unique<Sorter>(keys, degrees.ends(), Sorter::Shape::kEven, context);
  const auto push = sorter->pusher();
  parallel_ranges(degrees.connected(), 1024, [&](std::size_t begin, std::size_t end) {
    WordBatcher ends(push);
    keyed_ends(degrees, begin, end, seed, keys, [&](Word keyed) { ends.push(keyed); });
    ends.flush();
  });
  WordStream ends = stream_of(std::move(sorter));
  if (revision.shuffles_ties())
    ends = {std::make_unique<Untied>(std::move(ends), seed.split(kNoNode)), degrees.ends()};
  return {std::make_unique<Pairs>(std::move(ends)), degrees.edges()};
}

Buffer<Edge> configuration_model(const DegreeSequence& degrees, Seed seed, Revision revision) {
  Buffer<Word> words =
      revision.shuffles_ties() ? shuffled_ends(degrees, seed) : sorted_ends(degrees, seed);
  for (Count i = 0; i < degrees.edges(); ++i) words[i] = edge_of(words[2 * i], words[2 * i + 1]);
  words.resize(degrees.edges());
  return words;
}

}  // namespace lfrgen
