#include "core/graph/degree_sequence.hpp"

#include "core/graph/counting_sort.hpp"

namespace lfrgen {

RankedNodes ranked_nodes(std::span<const Degree> degrees, Degree largest) {
  auto [values, nodes] =
      counting_sort<Node>(static_cast<Node>(degrees.size()), largest,
                          [&](Node node, auto take) { take(degrees[node], node); });
  return {DegreeSequence(std::move(values)), std::move(nodes)};
}

Figures figures_of(const DegreeSequence& degrees) {
  const double average =
      degrees.nodes() == 0 ? 0 : static_cast<double>(degrees.ends()) / degrees.nodes();
  return {{"nodes", degrees.nodes()},
          {"edges", degrees.edges()},
          {"min_degree", degrees.min()},
          {"max_degree", degrees.max()},
          {"average_degree", average}};
}

Buffer<Node> inverted(std::span<const Node> permutation) {
  Buffer<Node> inverse(permutation.size());
  for (Node i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = i;
  return inverse;
}

}  // namespace lfrgen
