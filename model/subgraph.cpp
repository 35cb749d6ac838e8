#include "model/subgraph.hpp"

#include "randomization/in_memory/engines.hpp"

namespace lfrgen {

SubgraphSize largest_with_hubs(SubgraphSize most) {
  const auto nodes = static_cast<Node>(std::min<Count>(
      {most.nodes, kMostNodesInMemory, Count{most.largest_degree} * kNodesAHubEdge}));
  if (nodes == 0) return {};
  const Count edges = std::min(most.edges * nodes / most.nodes, kMostEdgesInMemory);
  if (fits_cache(nodes, edges)) return {};
  return {nodes, edges, false, most.largest_degree, most.has_rules};
}

}  // namespace lfrgen
