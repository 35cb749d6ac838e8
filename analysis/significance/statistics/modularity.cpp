#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  const FixedParts& fixed = graph.fixed;
  const auto quality = community_quality(graph.edges, fixed.degrees, fixed.memberships,
                                         fixed.communities, fixed.in_degrees);
  values[0] = quality ? quality->modularity : kUndefined;
}

std::size_t least_memory(const FixedParts& fixed) { return 2 * sizeof(double) * fixed.communities; }

}  // namespace

extern const Statistic kModularity{.name = "modularity",
                                   .meaning = "the modularity of the given communities",
                                   .traits = kUndirected | kDirected | kNeedsCommunities | kRounded,
                                   .measure = measure,
                                   .least_memory = least_memory};

}  // namespace lfrgen
