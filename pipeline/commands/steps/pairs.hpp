#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"
#include "core/support/api_types.hpp"

namespace lfrgen {

/// The ids of a caller's pairs, one after the other. This header is not installed.
inline std::span<const std::uint64_t> ids_of(std::span<const NodePair> pairs) {
  static_assert(sizeof(NodePair) == 2 * sizeof(std::uint64_t));
  return {reinterpret_cast<const std::uint64_t*>(pairs.data()), 2 * pairs.size()};
}

/// Refuses a caller's number of nodes that is above the limit.
inline Node within_limit(Count nodes) {
  if (nodes > kMaxNodes) refuse("{} nodes are above the limit of {}", nodes, kMaxNodes);
  return static_cast<Node>(nodes);
}

/// A caller's graph on the nodes 0 to `nodes` - 1, of which some may have no edge.
inline IdPairs pairs_on(std::span<const NodePair> edges, Node nodes,
                        std::span<const Weight> weights = {}) {
  IdPairs pairs = IdPairs::of_array(ids_of(edges), weights);
  pairs.nodes = nodes;
  pairs.size_hint += sizeof(Count) * nodes;
  for (const Count end : ids_of(edges)) {
    if (end >= nodes) refuse("an edge has the node {}, but there are {} nodes", end, nodes);
  }
  return pairs;
}

}  // namespace lfrgen
