#include "analysis/cores.hpp"
#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  values[0] = largest_core(graph.edges.stream(), graph.fixed.degrees, graph.context);
}

std::size_t least_memory(const FixedParts& fixed) {
  return core_memory(fixed.nodes(), fixed.edges());
}

}  // namespace

extern const Statistic kLargestCore{
    .name = "largest_core",
    .meaning = "the largest k for which some subgraph has no degree below k",
    .traits = kUndirected,
    .measure = measure,
    .least_memory = least_memory};

}  // namespace lfrgen
