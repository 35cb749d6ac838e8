#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  values[0] = reciprocity(graph.edges, graph.fixed.nodes(), graph.context).value_or(kUndefined);
}

std::size_t least_memory(const FixedParts& fixed) { return Sorter::least_memory(fixed.edges()); }

}  // namespace

extern const Statistic kReciprocity{.name = "reciprocity",
                                    .meaning = "the share of the arcs whose reverse is an arc too",
                                    .traits = kDirected,
                                    .measure = measure,
                                    .least_memory = least_memory};

}  // namespace lfrgen
