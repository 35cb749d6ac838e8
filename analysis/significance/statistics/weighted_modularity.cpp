#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  const FixedParts& fixed = graph.fixed;
  const Strengths strengths(graph.weighted(), fixed.sequence.shape(), graph.context.progress);
  const auto quality = community_quality(graph.weighted(), strengths, fixed.memberships,
                                         fixed.communities, graph.context.progress);
  values[0] = quality ? quality->modularity : kUndefined;
}

std::size_t least_memory(const FixedParts& fixed) {
  return Strengths::memory_for(fixed.sequence.shape()) + 2 * sizeof(double) * fixed.communities;
}

}  // namespace

extern const Statistic kWeightedModularity{
    .name = "weighted_modularity",
    .meaning = "the modularity of the given communities, by the weights",
    .traits = kUndirected | kDirected | kNeedsCommunities | kNeedsWeights | kRounded,
    .measure = measure,
    .least_memory = least_memory};

}  // namespace lfrgen
