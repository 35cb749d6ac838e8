#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  values[0] = static_cast<double>(graph.four_cycles());
}

}  // namespace

extern const Statistic kFourCycles{
    .name = "four_cycles",
    .meaning = "the number of cycles of four edges: two rows that both have two columns",
    .traits = kBipartite,
    .measure = measure,
    .least_memory = Specimen::memory_for_four_cycles};

}  // namespace lfrgen
