#include "havel_hakimi/tiled_pairing.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <numeric>

#include "core/storage/block_store.hpp"
#include "core/storage/outbox.hpp"
#include "core/support/assertions.hpp"
#include "core/support/opaque.hpp"
#include "core/support/parallel.hpp"
#include "havel_hakimi/urns.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kLargestRunBlock = 32 * kKiB;

NodeClasses classes_for(const DegreeSequence& degrees, TileShape shape) {
  const auto tiles = static_cast<double>(divide_up(degrees.ends(), shape.edges));
  const Node count =
      std::max(1U, std::min(static_cast<Node>(std::ceil(std::sqrt(tiles))), degrees.connected()));
  const Count stripe = std::bit_floor(std::clamp<Count>(
      degrees.ends() / count / shape.stripes / std::max(degrees.max(), 1U), 1, 1024));
  return {count, static_cast<unsigned>(std::countr_zero(stripe)),
          static_cast<Node>(divide_up(degrees.connected(), count * stripe) * stripe)};
}

/// Degrees fall with the rank, so no class exceeds the mean by more than the first stripe.
std::size_t memory_for_class(const DegreeSequence& degrees, NodeClasses classes) {
  const Count ends = degrees.ends() / classes.count + (Count{degrees.max()} << classes.stripe_bits);
  return sizeof(Node) * ends + 4 * kLargestRunBlock;
}

/// A quarter of all pairs of classes have a run waiting, at most. A process knows of those that are
/// from or for its own classes.
std::size_t memory_for_index(Count classes, Index processes) {
  return classes * classes * 2 * sizeof(Block) * (2 * processes - 1) / processes / processes;
}

Count ends_of_class(const DegreeSequence& degrees, Count its_class, NodeClasses classes) {
  const Count stripe = Count{1} << classes.stripe_bits;
  Count ends = 0;
  Count ranks = 0;
  Count members = 0;
  for (const ValueGroup group : degrees.groups()) {
    ranks += group.count;
    const Count cycles = ranks / (stripe * classes.count);
    const Count rest = ranks % (stripe * classes.count);
    const Count so_far =
        cycles * stripe + std::min(stripe, rest - std::min(rest, its_class * stripe));
    ends += (so_far - std::exchange(members, so_far)) * group.value;
  }
  return ends;
}

/// Takes the classes in order, a few at a time. Each stores its runs for the later ones, and then
/// pairs the rest of its ends with the runs that earlier ones have stored for it. In a team each
/// class has its process, to which its runs are sent when it is due.
class TiledPairing {
 public:
  TiledPairing(const DegreeSequence& degrees, TileShape shape, Seed seed, Context context)
      : degrees_(degrees),
        classes_(classes_for(degrees, shape)),
        seed_(seed),
        random_(seed.split(kNoNode)),
        progress_(context.progress),
        team_(context.team),
        at_once_(std::clamp<std::size_t>(context.memory / 2 / memory_for_class(degrees, classes_),
                                         1, std::min<std::size_t>(worker_count(), classes_.count))),
        store_(std::clamp(std::bit_ceil(sizeof(Node) * shape.edges), 4 * kKiB, kLargestRunBlock),
               context.without(at_once_.size() * memory_for_class(degrees, classes_) +
                               memory_for_index(classes_.count, team_.size()))),
        sizes_(classes_.count),
        runs_(classes_.count) {
    parallel_for(classes_.count,
                 [&](std::size_t i) { sizes_[i] = ends_of_class(degrees, i, classes_); });
    unpaired_ = sizes_;
  }

  void run(FunctionRef<void(const PairedTile&)> visit) {
    for (Node next = 0; next < classes_.count;) {
      const Node begin = next;
      const std::span<Class> open = draw_next(next);
      parallel_for(open.size(), [&](std::size_t i) {
        shuffle_ends(open[i]);
        store_runs(open[i]);
      });
      ship_runs(begin, next);
      parallel_for(open.size() * next, [&](std::size_t i) {
        const Class& own = open[i / next];
        if (const auto earlier = static_cast<Node>(i % next); earlier <= own.number)
          visit(tile(earlier, own));
      });
      for (Node number = begin; number < next; ++number) release(runs_[number]);
    }
  }

 private:
  /// The ends that one class keeps for a later one.
  struct Run {
    Node from;
    /// Where the later class has their partners.
    Count partners;
    Count length;
    std::vector<Block> blocks{};
  };

  struct Class {
    Node number = 0;
    /// As places. First come the partners of earlier classes' runs, then the ends that pair with
    /// each other, and then its own runs.
    Buffer<Node> ends;
    Count inner_begin = 0;
    Count inner_pairs = 0;
  };

  struct Worker {
    Buffer<Edge> arcs;
    Buffer<Word> run;
  };

  /// Later classes have more tiles, so they are dealt back and forth, from the last.
  Index owner_of(Node number) const {
    const Index lap = (classes_.count - 1 - number) % (2 * team_.size());
    return std::min(lap, 2 * team_.size() - 1 - lap);
  }
  bool owns(Node number) const { return owner_of(number) == team_.own(); }

  /// Moves `next` past the classes that are due together, and returns this process's.
  std::span<Class> draw_next(Node& next) {
    const Count at_once = at_once_.size() * team_.size();
    std::size_t open = 0;
    Class of_others;
    do {
      draw_lengths(owns(next) ? at_once_[open++] : of_others, next);
    } while ((classes_.count - ++next) % at_once != 0);
    return std::span(at_once_).first(open);
  }

  Run& run_between(Node earlier, Node later) {
    return *std::partition_point(runs_[later].begin(), runs_[later].end(),
                                 [&](const Run& run) { return run.from < earlier; });
  }

  /// A label counts the pairs of a class in [begin, end) and an earlier one.
  void ship_runs(Node begin, Node end) {
    if (team_.is_alone()) return;
    Outbox outbox(team_);
    for (Node later = begin; later < end; ++later) {
      if (owns(later)) continue;
      for (Run& run : runs_[later])
        outbox.add(owner_of(later), (later - begin) * end + run.from, store_,
                   std::exchange(run.blocks, {}));
    }
    outbox.ship([&](Index /*from*/, Index label, std::span<const Word> words) {
      Word* buffer = store_.acquire();
      std::copy(words.begin(), words.end(), buffer);
      run_between(label % end, begin + label / end)
          .blocks.push_back(store_.commit(buffer, words.size()));
      store_.release(buffer);
    });
  }

  void draw_lengths(Class& own, Node number) {
    Count others = std::accumulate(unpaired_.begin() + number + 1, unpaired_.end(), Count{0});
    own.number = number;
    own.inner_begin = sizes_[number] - unpaired_[number];
    own.inner_pairs = pairs_within(unpaired_[number], unpaired_[number] + others, random_);
    Count leaving = unpaired_[number] - 2 * own.inner_pairs;
    for (Node later = number + 1; later < classes_.count; ++later) {
      const Count length = marked_among(leaving, unpaired_[later], others, random_);
      if (owns(number) || owns(later))
        runs_[later].push_back({number, sizes_[later] - unpaired_[later], length});
      others -= unpaired_[later];
      unpaired_[later] -= length;
      leaving -= length;
    }
    LFRGEN_ASSERT(leaving == 0);
  }

  /// Fisher and Yates, as the ends are written.
  void shuffle_ends(Class& own) const {
    progress_.check();
    own.ends.resize(sizes_[own.number]);
    Node* const ends = own.ends.data();
    Draws draws(seed_.split(own.number));
    constexpr Count kAhead = 24;
    Draws ahead = draws.after(kAhead);
    Count size = 0;
    for (Node place = 0; size < own.ends.size(); ++place) {
      for (const Count stop = size + degrees_[classes_.rank(own.number, place)]; size < stop;
           ++size) {
        prefetch_to_write(ends + ahead.below(std::min<Count>(size + kAhead + 1, own.ends.size())));
        ends[size] = place;
        ends[size] = std::exchange(ends[draws.below(size + 1)], place);
      }
    }
  }

  void store_runs(const Class& own) {
    const Count ends_a_block = 2 * store_.block_size();
    const Node* next = own.ends.data() + own.inner_begin + 2 * own.inner_pairs;
    Word* buffer = store_.acquire();
    for (Node later = own.number + 1; later < classes_.count; ++later) {
      Run& run = run_between(own.number, later);
      for (Count at = 0; at < run.length; at += ends_a_block) {
        const Count size = std::min(run.length - at, ends_a_block);
        buffer[(size - 1) / 2] = 0;  // An odd number of ends leaves half a word.
        std::memcpy(buffer, next + at, sizeof(Node) * size);
        run.blocks.push_back(store_.commit(buffer, divide_up(size, 2)));
      }
      next += run.length;
    }
    store_.release(buffer);
    LFRGEN_ASSERT(next == own.ends.data() + own.ends.size());
  }

  PairedTile tile(Node earlier, const Class& own) {
    Worker& worker = workers_.local();
    if (earlier == own.number) {
      pair_within(own, worker);
    } else {
      pair_with(run_between(earlier, own.number), own, worker);
    }
    return {worker.arcs, earlier, own.number, classes_};
  }

  static void pair_within(const Class& own, Worker& worker) {
    worker.arcs.resize(own.inner_pairs);
    const Node* const ends = own.ends.data() + own.inner_begin;
    for (Count i = 0; i < own.inner_pairs; ++i)
      worker.arcs[i] = make_edge(ends[2 * i], ends[2 * i + 1]);
  }

  void pair_with(Run& run, const Class& own, Worker& worker) {
    const Node* const partners = own.ends.data() + run.partners;
    worker.arcs.resize(run.length);
    Edge* const arcs = worker.arcs.data();
    Count at = 0;
    for (Block& block : run.blocks) {
      const auto* stored = std::as_bytes(store_.view(block, worker.run)).data();
      for (const Count stop = std::min(run.length, at + 2 * block.size); at < stop; ++at) {
        Node place = 0;
        std::memcpy(&place, std::exchange(stored, stored + sizeof place), sizeof place);
        arcs[at] = make_arc(place, partners[at]);
      }
      store_.free(block);
    }
  }

  const DegreeSequence& degrees_;
  NodeClasses classes_;
  Seed seed_;
  Random random_;
  const Progress& progress_;
  Team& team_;
  std::vector<Class> at_once_;
  BlockStore store_;
  /// By class: all its ends, and those that no earlier class has a run for.
  std::vector<Count> sizes_;
  std::vector<Count> unpaired_;
  /// By the class that they are for, and then by the one that they are from.
  std::vector<std::vector<Run>> runs_;
  PerWorker<Worker> workers_;
};

}  // namespace

void PairedTile::to_ranks() const {
  for (Edge& arc : arcs)
    arc = make_edge(classes.rank(one, first(arc)), classes.rank(other, second(arc)));
}

void pair_in_tiles(const DegreeSequence& degrees, Seed seed, Context context,
                   FunctionRef<void(const PairedTile&)> visit, TileShape shape) {
  TiledPairing(degrees, shape, seed, context).run(visit);
}

std::size_t memory_for_tiles(const DegreeSequence& degrees, Index processes) {
  const NodeClasses classes = classes_for(degrees, {});
  return memory_for_class(degrees, classes) + memory_for_index(classes.count, processes);
}

}  // namespace lfrgen
