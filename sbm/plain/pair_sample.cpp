#include "sbm/plain/pair_sample.hpp"

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"
#include "havel_hakimi/urns.hpp"

namespace lfrgen {
namespace {

/// The branches of the seed of a stretch of pairs.
enum Branch : Count { kDraw, kLowerHalf, kUpperHalf };

/// A stretch with more edges is halved. It is part of what a seed means.
constexpr Count kMostAtOnce = 4096;

/// Some of the pairs of a patch, by their numbers.
struct Stretch {
  Count first_pair;
  Count pairs;
  /// Its edges are these, among those of all patches.
  Count first_edge;
  Count edges;
  Seed seed;
};

/// So many different numbers below `bound`, in order. Drawing the repeats again treats all numbers
/// alike, and soon ends if they are at most half of all.
void draw_distinct(Count count, Count bound, Random& random, Buffer<Word>& numbers) {
  numbers.clear();
  while (numbers.size() < count) {
    while (numbers.size() < count) numbers.push_back(random.below(bound));
    vector_sort(numbers);
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  }
}

// Inside a stretch, pair number t joins a node to the one that is 1 + t / rows places on, round a
// circle. The first rows (rows - 1) / 2 of them are the edges, and twice as many the arcs.
Edge pair_at(const Patch& patch, GraphKind kind, Count line, Node place) {
  if (!patch.is_inside())
    return make_arc(patch.first_row + static_cast<Node>(line), patch.first_column + place);
  const Node beyond = place + 1 + static_cast<Node>(line);
  const Node tail = patch.first_row + place;
  const Node head = patch.first_row + std::min(beyond, beyond - patch.rows);
  return has_arcs(kind) ? make_arc(tail, head) : make_edge(tail, head);
}

}  // namespace

/// Draws the stretches whose first edges lie in its range.
class PairSample::Task {
 public:
  Task(const PairSample& sample, Team::Range range, EdgeVisitor visitor)
      : sample_(sample), range_(range), out_(visitor) {}

  void run() {
    const Buffer<Entry>& entries = sample_.entries_;
    auto entry = std::partition_point(entries.begin(), entries.end(),
                                      [&](const Entry& each) { return each.end <= range_.begin; });
    for (Count begin = entry == entries.begin() ? 0 : entry[-1].end; begin < range_.end;
         begin = entry++->end) {
      const Seed seed = sample_.seed_.split(static_cast<Count>(entry - entries.begin()));
      descend(entry->patch,
              {0, entry->patch.pairs(sample_.kind_), begin, entry->end - begin, seed});
    }
    out_.flush();
  }

 private:
  void descend(const Patch& patch, Stretch all) {
    if (all.edges == 0 || all.first_edge >= range_.end ||
        all.first_edge + all.edges <= range_.begin)
      return;
    Random random(all.seed.split(kDraw));
    if (all.edges <= kMostAtOnce) {
      if (all.first_edge >= range_.begin) draw(patch, all, random);
      return;
    }
    const Count half = all.pairs / 2;
    const Count lower = marked_among(all.edges, half, all.pairs, random);
    descend(patch, {all.first_pair, half, all.first_edge, lower, all.seed.split(kLowerHalf)});
    descend(patch, {all.first_pair + half, all.pairs - half, all.first_edge + lower,
                    all.edges - lower, all.seed.split(kUpperHalf)});
  }

  void draw(const Patch& patch, Stretch stretch, Random& random) {
    // The numbers rise, so most lie in the line of the one before, and need no division.
    Count line = 0;
    const auto emit = [&](Count number) {
      number += stretch.first_pair;
      if (number - line * patch.columns >= patch.columns) line = number / patch.columns;
      out_.push(
          pair_at(patch, sample_.kind_, line, static_cast<Node>(number - line * patch.columns)));
    };
    const bool is_dense = stretch.edges > stretch.pairs / 2;
    draw_distinct(is_dense ? stretch.pairs - stretch.edges : stretch.edges, stretch.pairs, random,
                  numbers_);
    if (!is_dense) {
      for (const Count number : numbers_) emit(number);
      return;
    }
    numbers_.push_back(stretch.pairs);
    for (Count number = 0; const Count left_out : numbers_) {
      for (; number < left_out; ++number) emit(number);
      ++number;
    }
  }

  const PairSample& sample_;
  Team::Range range_;
  EdgeCollector out_;
  Buffer<Word> numbers_;
};

void PairSample::add(Patch patch, Count edges) {
  LFRGEN_ALWAYS_ASSERT(edges <= patch.pairs(kind_));
  if (edges > 0) entries_.push_back({patch, this->edges() + edges});
}

// Each task repeats the halvings above its stretches, so large graphs get large tasks.
void PairSample::visit(EdgeVisitor visitor, const Team& team, const Progress& progress) const {
  const Team::Range own = team.part_of(edges());
  const Count size = own.end - own.begin;
  const Count grain = std::clamp<Count>(size / (16 * worker_count()), 1U << 16, 1U << 23);
  parallel_ranges(size, grain, [&](std::size_t begin, std::size_t end) {
    Task(*this, {own.begin + begin, own.begin + end}, visitor).run();
    progress.check();
  });
}

}  // namespace lfrgen
