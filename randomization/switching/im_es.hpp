#pragma once

#include <span>

#include "core/graph/edge_set.hpp"
#include "core/graph/graph_kind.hpp"
#include "core/storage/context.hpp"

namespace lfrgen {

/// Edge switching in memory, the paper's VL-ES: an edge array and a hash set, with the cache misses
/// of the next switches overlapped by prefetching. A switch that would make a loop or a repeated
/// edge is skipped. One object serves many graphs.
class ImSwitching {
 public:
  static std::size_t memory_for(Count edges) { return EdgeSet::memory_for(edges); }

  /// Performs `rounds` times as many switches as there are edges.
  void run(std::span<Edge> edges, std::uint32_t rounds, Seed seed, Progress& progress,
           GraphKind kind = GraphKind::kUndirected);

 private:
  EdgeSet present_;
};

}  // namespace lfrgen
