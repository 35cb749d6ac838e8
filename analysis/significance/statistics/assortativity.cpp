#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  values[0] =
      assortativity(graph.edges, graph.fixed.degrees, graph.fixed.in_degrees).value_or(kUndefined);
}

}  // namespace

extern const Statistic kAssortativity{
    .name = "assortativity",
    .meaning = "the correlation of the degrees at the two ends of an edge",
    .traits = kUndirected | kDirected | kBipartite,
    .measure = measure};

}  // namespace lfrgen
