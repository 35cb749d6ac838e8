#include "analysis/shared_neighbours.hpp"

#include <numeric>

#include "analysis/row_scan.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

Degree longest_row(const DegreeSequence& degrees) {
  return std::max(degrees.max(), degrees.has_arcs() ? degrees.in_degrees().max() : 0);
}

/// Consecutive rows in memory, by their heads.
class TransposedPart {
 public:
  /// Takes `room` arcs from the one at `begin` on, and the rest of the last row.
  TransposedPart(EdgeList& arcs, Count begin, Count room, Node nodes) : starts_(nodes + 2, 0) {
    Count size = 0;
    Node last = kNoNode;
    for (EdgeStream rest = arcs.stretch(begin, arcs.size() - begin);
         !rest.empty() && (size < room || first(*rest) == last); ++rest, ++size) {
      last = first(*rest);
      ++starts_[second(*rest) + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    tails_.resize(size);
    arcs.stretch(begin, size).drain_in_order([&](std::span<const Edge> block) {
      for (const Edge arc : block) tails_[starts_[second(arc) + 1]++] = first(arc);
    });
  }

  Count size() const { return tails_.size(); }
  /// In increasing order.
  std::span<const Node> tails_of(Node head) const {
    return {tails_.data() + starts_[head], tails_.data() + starts_[head + 1]};
  }

 private:
  Buffer<Index> starts_;
  Buffer<Node> tails_;
};

/// One worker's tables.
class RowCounter {
 public:
  void prepare(Node nodes) {
    counts_.resize(nodes, 0);
    others_.resize(nodes + 1);
  }

  void count(std::span<const Edge> row, const TransposedPart& part,
             FunctionRef<void(const SharedNeighbours&)> visit) {
    const Node node = first(row.front());
    Degree* const counts = counts_.data();
    Node* const others = others_.data();
    std::size_t size = 0;
    for (auto arc = row.rbegin(); arc != row.rend() && second(*arc) > node; ++arc) {
      const std::span<const Node> tails = part.tails_of(second(*arc));
      for (auto other = tails.rbegin(); other != tails.rend() && *other > node; ++other) {
        others[size] = *other;
        size += counts[*other]++ == 0 ? 1 : 0;
      }
    }
    if (size > 0) visit({node, {others, size}, counts_});
    for (std::size_t i = 0; i < size; ++i) counts[others[i]] = 0;
  }

 private:
  Buffer<Degree> counts_;
  Buffer<Node> others_;
};

std::size_t memory_beside_part(const DegreeSequence& degrees) {
  return sizeof(Node) * ((1 + 2 * worker_count()) * degrees.nodes() + longest_row(degrees)) +
         memory_for_row_scan(longest_row(degrees));
}

/// Each node's rank by decreasing degree.
Buffer<Node> ranks_of(std::span<const Degree> out, std::span<const Degree> in, Degree largest) {
  Buffer<Degree> degrees(out.size());
  std::transform(out.begin(), out.end(), in.begin(), degrees.begin(), std::plus());
  const Buffer<Node> by_rank = ranked_nodes(degrees, largest).nodes;
  release(degrees);
  return inverted(by_rank);
}

std::size_t memory_for_lists(Count edges) {
  return 2 * Sorter::least_memory(2 * edges) + WordStream::memory_for_serial_drain();
}

}  // namespace

void count_shared_neighbours(EdgeList& arcs, const DegreeSequence& degrees, Context context,
                             FunctionRef<void(const SharedNeighbours&)> visit) {
  const Count room = std::clamp<Count>(
      context.without(memory_beside_part(degrees)).memory / sizeof(Node), kHandOver, kMaxNodes);
  PerWorker<RowCounter> counters;
  for (Count done = 0; done < arcs.size();) {
    const TransposedPart part(arcs, done, room, degrees.nodes());
    done += part.size();
    scan_rows(arcs.stretch(0, done), context.progress, [&](std::span<const Edge> rows) {
      RowCounter& counter = counters.local();
      counter.prepare(degrees.nodes());
      for_each_row(rows, [&](std::span<const Edge> row) {
        context.progress.check();
        counter.count(row, part, visit);
      });
    });
  }
}

// With this share the arcs take up to a hundred parts.
std::size_t memory_for_shared_neighbours(const DegreeSequence& degrees) {
  return memory_beside_part(degrees) + degrees.edges() / 12;
}

// The nodes are numbered by decreasing degree. A cycle is counted at its first node, as a pair of
// the neighbours that this shares with the opposite node.
__uint128_t count_four_cycles(EdgeStream arcs, const DegreeSequence& degrees,
                              std::span<const Degree> out, std::span<const Degree> in,
                              Context context) {
  const Context lists = context.without(memory_for_shared_neighbours(degrees) +
                                        WordStream::memory_for_serial_drain());
  EdgeList ranked(lists.share(0.5));
  auto ranks = std::make_shared<Buffer<Node>>(ranks_of(out, in, longest_row(degrees)));
  sorted_both_ways(relabelled(std::move(arcs), std::move(ranks), GraphKind::kBipartite),
                   degrees.nodes(), lists.share(0.5))
      .drain_serially(ranked.appender());
  PerWorker<__uint128_t> sums;
  count_shared_neighbours(
      ranked, degrees, context.without(lists.memory / 2), [&](const SharedNeighbours& shared) {
        __uint128_t twice = 0;
        for (const Node other : shared.others)
          twice += Count{Count{shared.counts[other]} * (shared.counts[other] - 1)};
        sums.local() += twice / 2;
      });
  __uint128_t cycles = 0;
  for (std::size_t worker = 0; worker < sums.size(); ++worker) cycles += sums[worker];
  return cycles;
}

std::size_t four_cycle_memory(const DegreeSequence& degrees) {
  return memory_for_shared_neighbours(degrees) + memory_for_lists(degrees.edges());
}

}  // namespace lfrgen
