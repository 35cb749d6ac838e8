#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// How many neighbours a node shares with some later nodes.
struct SharedNeighbours {
  Node node;
  /// Those with which it shares any, in no order.
  std::span<const Node> others;
  /// By node. It is 0 for all but `others`.
  std::span<const Degree> counts;
};

/// For sorted arcs: counts the heads that two tails u < w share, but only the heads above u. In a
/// bipartite graph every head is above every tail. It calls `visit` from many threads, for each u
/// that shares any and each part of the arcs that fits the share, at 4 bytes an arc. Each pair
/// comes once. The time is the sum of all counts.
void count_shared_neighbours(EdgeList& arcs, const DegreeSequence& degrees, Context context,
                             FunctionRef<void(const SharedNeighbours&)> visit);
/// The least share.
std::size_t memory_for_shared_neighbours(const DegreeSequence& degrees);

/// The cycles of four edges in a bipartite graph. It finds each from its node of highest degree,
/// in O(m^1.5) time. `out` and `in` are the degrees by node.
__uint128_t count_four_cycles(EdgeStream arcs, const DegreeSequence& degrees,
                              std::span<const Degree> out, std::span<const Degree> in,
                              Context context);
/// The least share.
std::size_t four_cycle_memory(const DegreeSequence& degrees);

}  // namespace lfrgen
