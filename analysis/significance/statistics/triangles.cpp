#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  values[0] = static_cast<double>(graph.triangles().count);
}

}  // namespace

extern const Statistic kTriangleCount{.name = "triangles",
                                      .meaning = "the number of triangles",
                                      .traits = kUndirected,
                                      .measure = measure,
                                      .least_memory = Specimen::memory_for_triangles};

}  // namespace lfrgen
