#include "havel_hakimi/configuration_model.hpp"

#include <algorithm>

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {
namespace {

constexpr Count kKeys = Count{1} << 31;

/// Gives each edge end of some nodes a random key, so that sorting shuffles them.
template <class Push>
void keyed_ends(const DegreeSequence& degrees, Count begin, Count end, Seed seed, Push push) {
  for (auto rank = static_cast<Node>(begin); rank < end; ++rank) {
    Random random(seed.split(rank));
    for (Degree i = degrees[rank]; i > 0; --i) {
      push(make_word(static_cast<Node>(random.below(kKeys)), rank));
    }
  }
}

Edge edge_of(Word one, Word other) { return make_edge(lower(one), lower(other)); }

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

Buffer<Edge> paired_by_keys(const DegreeSequence& degrees, Seed seed) {
  Buffer<Word> words;
  words.reserve(degrees.ends());
  keyed_ends(degrees, 0, degrees.connected(), seed, [&](Word keyed) { words.push_back(keyed); });
  vector_sort(words);
  for (Count i = 0; i < degrees.edges(); ++i) words[i] = edge_of(words[2 * i], words[2 * i + 1]);
  words.resize(degrees.edges());
  return words;
}

/// The first end that is left takes any other.
Buffer<Edge> paired_by_draws(const DegreeSequence& degrees, Seed seed) {
  LFRGEN_ALWAYS_ASSERT(degrees.connected() <= 1U << 16);
  using Rank = std::uint16_t;
  Buffer<Rank> ends(degrees.ends());
  Rank* left = ends.data();
  Rank rank = 0;
  for (const ValueGroup group : degrees.groups()) {
    for (Node i = 0; i < group.count; ++i) left = std::fill_n(left, group.value, rank++);
  }
  Buffer<Edge> edges(degrees.edges());
  Draws draws(seed);
  left = ends.data();
  Count others = degrees.ends() - 1;
  for (Edge& edge : edges) {
    edge = make_edge(left[0], std::exchange(left[1 + draws.below(others)], Rank{left[1]}));
    left += 2;
    others -= 2;
  }
  return edges;
}

/// Hides a head under its key, and shows it again. Heads whose keys tie so sort in a random order.
Word masked(Word keyed) { return keyed ^ lower(mix(upper(keyed))); }

/// Gives each tail, in order, the next of the shuffled heads. Other processes have `before` heads.
class TailsFor final : public WordSource {
 public:
  TailsFor(WordStream heads, SortedValues tails, Count before)
      : heads_(std::move(heads)), tails_(std::move(tails)) {
    while (before > left_) before -= std::exchange(left_, tails_[next_tail_++]);
    left_ -= static_cast<Degree>(before);
  }

  std::size_t read(std::span<Edge> out) override {
    const std::size_t size = heads_.read(out);
    for (Edge& arc : out.first(size)) {
      if (left_ == 0) left_ = tails_[next_tail_++];
      --left_;
      arc = make_arc(next_tail_ - 1, lower(masked(arc)));
    }
    return size;
  }
  std::size_t held() const override { return heads_.held(); }

 private:
  WordStream heads_;
  SortedValues tails_;
  Node next_tail_ = 0;
  Degree left_ = 0;
};

/// Whether this process draws the keys of a piece of ranks that follows `before` of `all` keys.
bool draws_keys(const Team& team, Count before, Count all) {
  const Team::Range own = team.part_of(all);
  return own.begin <= before && before < own.end;
}

EdgeStream arcs_by_keys(const DegreeSequence& degrees, Seed seed, Context context) {
  auto sorter = std::make_unique<Sorter>(kKeys, degrees.edges(), Sorter::Shape::kEven, context);
  const auto push = sorter->pusher();
  Count before = 0;
  for (Node first_rank = 0; const DegreeClass each : degrees.classes()) {
    parallel_ranges(each.count, 1024, [&](std::size_t begin, std::size_t end) {
      context.progress.check();
      if (!draws_keys(context.team, before + begin * each.in, degrees.edges())) return;
      WordCollector heads(push);
      Random random(seed.split(first_rank + begin));
      for (auto rank = static_cast<Node>(first_rank + begin); rank < first_rank + end; ++rank) {
        for (Degree i = 0; i < each.in; ++i)
          heads.push(masked(make_word(static_cast<Node>(random.below(kKeys)), rank)));
      }
      heads.flush();
    });
    first_rank += each.count;
    before += Count{each.count} * each.in;
  }
  WordStream heads = stream_of(std::move(sorter));
  heads.deal({}, context.team);
  const Count size = heads.size();
  return {std::make_unique<TailsFor>(std::move(heads), degrees, context.team.sum_before(size)),
          size};
}

Buffer<Edge> arcs_by_draws(const DegreeSequence& degrees, Seed seed) {
  Buffer<Edge> arcs(degrees.edges());
  Draws draws(seed);
  std::size_t size = 0;
  for (Node rank = 0; const DegreeClass each : degrees.classes()) {
    for (const Node end = rank + each.count; rank < end; ++rank) {
      for (Degree i = 0; i < each.in; ++i, ++size) {
        arcs[size] = rank;
        std::swap(arcs[size], arcs[draws.below(size + 1)]);
      }
    }
  }
  Edge* arc = arcs.data();
  for (Node rank = 0; rank < degrees.connected(); ++rank) {
    for (Degree i = degrees[rank]; i > 0; --i) *arc++ |= make_arc(rank, 0);
  }
  return arcs;
}

}  // namespace

EdgeStream configuration_model(const DegreeSequence& degrees, Seed seed, Context context) {
  if (degrees.has_arcs()) return arcs_by_keys(degrees, seed, context);
  auto sorter = std::make_unique<Sorter>(kKeys, degrees.ends(), Sorter::Shape::kEven, context);
  const auto push = sorter->pusher();
  Count before = 0;
  for (Node first_rank = 0; const ValueGroup group : degrees.groups()) {
    parallel_ranges(group.count, 1024, [&](std::size_t begin, std::size_t end) {
      if (!draws_keys(context.team, before + begin * group.value, degrees.ends())) return;
      WordCollector ends(push);
      keyed_ends(degrees, first_rank + begin, first_rank + end, seed,
                 [&](Word keyed) { ends.push(keyed); });
      ends.flush();
    });
    first_rank += group.count;
    before += Count{group.count} * group.value;
  }
  WordStream ends = stream_of(std::move(sorter));
  ends.deal({.unit = 2}, context.team);
  const Count size = ends.size() / 2;
  return {std::make_unique<Pairs>(std::move(ends)), size};
}

Buffer<Edge> configuration_model(const DegreeSequence& degrees, Seed seed, Revision revision) {
  if (degrees.has_arcs()) return arcs_by_draws(degrees, seed);
  return revision.shuffles_ends() ? paired_by_draws(degrees, seed) : paired_by_keys(degrees, seed);
}

}  // namespace lfrgen
