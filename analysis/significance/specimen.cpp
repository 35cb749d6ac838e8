#include "analysis/significance/specimen.hpp"

#include "analysis/shared_neighbours.hpp"
#include "core/support/assertions.hpp"

namespace lfrgen {

WeightedEdges Specimen::weighted() const {
  LFRGEN_ALWAYS_ASSERT(weights_ != nullptr);
  return {edges, *weights_};
}

const Triangles& Specimen::triangles() {
  if (!triangles_) triangles_ = count_triangles(edges.stream(), fixed.degrees, context);
  return *triangles_;
}

std::size_t Specimen::memory_for_triangles(const FixedParts& fixed) {
  return triangle_memory(fixed.nodes(), fixed.edges());
}

__uint128_t Specimen::four_cycles() {
  if (!four_cycles_)
    four_cycles_ =
        count_four_cycles(edges.stream(), fixed.sequence, fixed.degrees, fixed.in_degrees, context);
  return *four_cycles_;
}

std::size_t Specimen::memory_for_four_cycles(const FixedParts& fixed) {
  return four_cycle_memory(fixed.sequence);
}

}  // namespace lfrgen
