#include "analysis/triangles.hpp"

#include <algorithm>

#include "analysis/row_scan.hpp"
#include "core/graph/bitmap.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// A local coefficient of 1.
constexpr Count kUnit = Count{1} << 62;

Count pairs_of(Degree degree) { return Count{degree} * (degree - 1) / 2; }

/// Among equal degrees, edges point to the larger id.
EdgeStream sorted_upward(EdgeStream edges, std::span<const Degree> degrees, Context context) {
  const auto upward = [degrees](Edge edge) {
    return degrees[first(edge)] <= degrees[second(edge)] ? edge : reversed(edge);
  };
  return sorted_edges(mapped(std::move(edges), upward), static_cast<Node>(degrees.size()), context,
                      GraphKind::kDirected);
}

struct Sums {
  Count triangles = 0;
  __uint128_t coefficients = 0;
};

class Counter {
 public:
  explicit Counter(std::span<const Degree> degrees)
      : degrees_(degrees), shares_(std::min(kHandOver, degrees.size()), 0) {
    for (Degree degree = 2; degree < shares_.size(); ++degree)
      shares_[degree] = kUnit / pairs_of(degree);
  }

  /// Adds the triangles of these `rows` whose arc between the two higher nodes is in `part`.
  /// Thread-safe.
  void add(std::span<const Edge> rows, const RowPart& part) {
    const Sums own = sums_of(rows, part);
    const std::scoped_lock lock(mutex_);
    sums_.triangles += own.triangles;
    sums_.coefficients += own.coefficients;
  }

  const Sums& sums() const { return sums_; }

 private:
  /// What a triangle adds to a node's coefficient.
  Count share_of(Node node) const {
    const Degree degree = degrees_[node];
    return degree < shares_.size() ? shares_[degree] : kUnit / pairs_of(degree);
  }

  Sums sums_of(std::span<const Edge> arcs, const RowPart& part) {
    Bitmap& marked = marks_.local();
    marked.grow(degrees_.size());
    Buffer<Node> found;
    Sums sums;
    const auto ahead = [&](std::size_t at) { return second(arcs[std::min(at, arcs.size() - 1)]); };
    for (std::size_t begin = 0, end = 0; begin < arcs.size(); begin = end) {
      const Node low = first(arcs[begin]);
      for (; end < arcs.size() && first(arcs[end]) == low; ++end) marked.set(second(arcs[end]));
      Node* const highs = room_for(found, end - begin + 1);
      for (std::size_t at = begin; at < end; ++at) {
        __builtin_prefetch(part.start_of(ahead(at + 16)));
        __builtin_prefetch(&degrees_[ahead(at + 16)]);
        __builtin_prefetch(part.heads_of(ahead(at + 8)).data());
        const Node middle = second(arcs[at]);
        std::size_t count = 0;
        for (const Node high : part.heads_of(middle)) {
          highs[count] = high;
          count += marked.test(high) ? 1 : 0;
        }
        sums.triangles += count;
        sums.coefficients += __uint128_t{count} * (share_of(low) + share_of(middle));
        for (std::size_t i = 0; i < count; ++i) sums.coefficients += share_of(highs[i]);
      }
      for (std::size_t at = begin; at < end; ++at) marked.clear(second(arcs[at]));
    }
    return sums;
  }

  std::span<const Degree> degrees_;
  /// By degree, for the small ones.
  std::vector<Count> shares_;
  PerWorker<Bitmap> marks_;
  std::mutex mutex_;
  Sums sums_;
};

std::size_t memory_of_workers(Node nodes) {
  return WordStream::memory_for_serial_drain() + memory_for_row_scan(0) +
         worker_count() * (nodes / 8);
}

Triangles figures_of(const Sums& sums, std::span<const Degree> degrees) {
  double paths = 0;
  double centres = 0;
  for (const Degree degree : degrees) {
    paths += static_cast<double>(pairs_of(degree));
    centres += degree >= 2 ? 1 : 0;
  }
  if (centres == 0) return {};
  const double coefficients = static_cast<double>(sums.coefficients) / kUnit;
  return {sums.triangles, coefficients / centres,
          coefficients / static_cast<double>(degrees.size()),
          3 * static_cast<double>(sums.triangles) / paths};
}

}  // namespace

std::size_t triangle_memory(Node nodes, Count edges) {
  return memory_of_workers(nodes) + 2 * Sorter::least_memory(edges) + (edges + nodes) / 16;
}

Triangles count_triangles(EdgeStream edges, std::span<const Degree> degrees, Context context) {
  const auto nodes = static_cast<Node>(degrees.size());
  const Context share = context.without(memory_of_workers(nodes));
  EdgeList upward(share.share(0.35));
  sorted_upward(std::move(edges), degrees, share.share(0.65)).drain_serially(upward.appender());
  Counter counter(degrees);
  scan_against_parts(upward, nodes, share.share(0.65), std::bind_front(&Counter::add, &counter));
  return figures_of(counter.sums(), degrees);
}

}  // namespace lfrgen
