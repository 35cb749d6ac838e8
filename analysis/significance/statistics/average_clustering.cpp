#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  values[0] = graph.triangles().average_clustering;
}

}  // namespace

extern const Statistic kAverageClustering{
    .name = "average_clustering",
    .meaning = "the mean local clustering coefficient, with 0 for a node of degree 0 or 1",
    .traits = kUndirected | kRounded,
    .measure = measure,
    .least_memory = Specimen::memory_for_triangles};

}  // namespace lfrgen
