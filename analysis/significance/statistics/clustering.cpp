#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  values[0] = graph.fixed.sequence.max() < 2 ? kUndefined : graph.triangles().clustering;
}

}  // namespace

extern const Statistic kClustering{
    .name = "clustering",
    .meaning = "the mean local clustering coefficient of the nodes of degree 2 or more",
    .traits = kUndirected | kRounded | kOnRequest,
    .measure = measure,
    .least_memory = Specimen::memory_for_triangles};

}  // namespace lfrgen
