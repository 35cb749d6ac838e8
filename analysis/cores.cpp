#include "analysis/cores.hpp"

#include <numeric>

namespace lfrgen {
namespace {

std::size_t memory_of_nodes(Node nodes) { return (sizeof(Count) + 3 * sizeof(Node)) * nodes; }

/// Takes nodes out of a graph, always those of the least degree.
class Peeler {
 public:
  Peeler(EdgeList& arcs, std::span<const Degree> degrees)
      : arcs_(arcs),
        starts_(degrees.size() + 1, 0),
        degrees_(degrees.begin(), degrees.end()),
        left_(degrees.size()) {
    std::inclusive_scan(degrees.begin(), degrees.end(), starts_.begin() + 1, std::plus(), Count{0});
    std::iota(left_.begin(), left_.end(), 0);
    queue_.reserve(left_.size());
  }

  bool is_done() const { return left_.empty(); }

  /// Removes nodes until all others have more than the least degree k that is left. Returns k.
  Degree peel_shell(const Progress& progress) {
    Degree k = kNoNode;
    for (const Node node : left_) k = std::min(k, degrees_[node]);
    const auto is_peeled = [&](Node node) { return degrees_[node] <= k; };
    queue_.clear();
    std::copy_if(left_.begin(), left_.end(), std::back_inserter(queue_), is_peeled);
    for (std::size_t i = 0; i < queue_.size() && queue_.size() < left_.size(); ++i) {
      progress.check_at(i);
      remove(queue_[i], k);
    }
    std::erase_if(left_, is_peeled);
    return k;
  }

 private:
  void remove(Node node, Degree k) {
    std::array<Edge, kHandOver> block;
    for (Count at = starts_[node]; at < starts_[node + 1]; at += block.size()) {
      const std::span row(block.data(), std::min<Count>(block.size(), starts_[node + 1] - at));
      arcs_.copy(at, row);
      for (const Edge arc : row) {
        if (Degree& degree = degrees_[second(arc)]; degree > k && --degree == k)
          queue_.push_back(second(arc));
      }
    }
  }

  /// Both directions of each edge, sorted, and where each node's begin.
  EdgeList& arcs_;
  Buffer<Count> starts_;
  /// Among the nodes that are left. Those of the others are at most the last k.
  Buffer<Degree> degrees_;
  Buffer<Node> left_;
  Buffer<Node> queue_;
};

}  // namespace

Degree largest_core(EdgeStream edges, std::span<const Degree> degrees, Context context) {
  const auto nodes = static_cast<Node>(degrees.size());
  const Context share =
      context.without(memory_of_nodes(nodes) + WordStream::memory_for_serial_drain());
  EdgeList arcs(share.share(0.5));
  sorted_both_ways(std::move(edges), nodes, share.share(0.5)).drain_serially(arcs.appender());
  Degree core = 0;
  for (Peeler peeler(arcs, degrees); !peeler.is_done();) core = peeler.peel_shell(context.progress);
  return core;
}

std::size_t core_memory(Node nodes, Count edges) {
  return memory_of_nodes(nodes) + WordStream::memory_for_serial_drain() +
         2 * Sorter::least_memory(2 * edges);
}

}  // namespace lfrgen
