#include "core/graph/degree_sequence.hpp"

namespace lfrgen {

Buffer<Node> DegreeSequence::nodes_by_rank(std::span<const Degree> degrees) const {
  return arrange<Node>([&](auto take) {
    for (Node node = 0; node < degrees.size(); ++node) take(degrees[node], node);
  });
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
