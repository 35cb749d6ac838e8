#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

/// The modularity of the weights of one sign, and their sum as a share of the largest weight.
struct OfSign {
  double modularity = 0;
  double total = 0;
};

std::size_t memory_of_tables(const FixedParts& fixed) {
  return Strengths::memory_for(fixed.sequence.shape()) + 2 * sizeof(double) * fixed.communities;
}

/// Takes the weights that are positive once they are divided by `unit`.
OfSign of_sign(Specimen& graph, Weight unit) {
  const FixedParts& fixed = graph.fixed;
  WordList weights(graph.context.without(memory_of_tables(fixed)));
  mapped(graph.weighted().weights.stream(), [unit](Word bits) {
    return word_of(std::max(weight_in(bits) / unit, 0.0));
  }).drain_in_order(weights.appender());
  const Strengths strengths({graph.edges, weights}, fixed.sequence.shape(), graph.context.progress);
  const auto quality = community_quality({graph.edges, weights}, strengths, fixed.memberships,
                                         fixed.communities, graph.context.progress);
  return {quality ? quality->modularity : 0, strengths.total};
}

// Negative weights count against a community, as in Gómez, Jensen and Arenas's definition.
void measure(Specimen& graph, std::span<double> values) {
  Weight least = 0;
  Weight most = 0;
  graph.weighted().weights.stream().drain_in_order([&](std::span<const Word> block) {
    for (const Word bits : block) {
      least = std::min(least, weight_in(bits));
      most = std::max(most, weight_in(bits));
    }
  });
  const Weight unit = std::max(most, -least);
  const OfSign plus = most > 0 ? of_sign(graph, unit) : OfSign();
  const OfSign minus = least < 0 ? of_sign(graph, -unit) : OfSign();
  const double sum = plus.total * plus.modularity - minus.total * minus.modularity;
  values[0] = unit > 0 ? sum / (plus.total + minus.total) : kUndefined;
}

std::size_t least_memory(const FixedParts& fixed) {
  return memory_of_tables(fixed) + Sorter::least_memory(fixed.edges());
}

}  // namespace

extern const Statistic kWeightedModularity{
    .name = "weighted_modularity",
    .meaning = "the modularity of the given communities, by the weights",
    .traits = kUndirected | kDirected | kNeedsCommunities | kNeedsWeights | kRounded,
    .measure = measure,
    .least_memory = least_memory};

}  // namespace lfrgen
