#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  values[0] = graph.fixed.sequence.max() < 2 ? kUndefined : graph.triangles().transitivity;
}

}  // namespace

extern const Statistic kTransitivity{
    .name = "transitivity",
    .meaning = "the share of the paths of two edges that are closed",
    .traits = kUndirected,
    .measure = measure,
    .least_memory = Specimen::memory_for_triangles};

}  // namespace lfrgen
