#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

/// For each end of each arc: its node, and the degree of the other end.
WordStream sorted_neighbour_degrees(Specimen& graph) {
  const FixedParts& fixed = graph.fixed;
  auto sorter = edge_sorter(fixed.nodes(), 2 * fixed.edges(), graph.context, GraphKind::kDirected);
  graph.edges.visit([&](std::span<const Edge> arcs) {
    visit_mapped(
        arcs, [&](Edge arc) { return make_word(first(arc), fixed.in_degrees[second(arc)]); },
        sorter->pusher());
    visit_mapped(
        arcs, [&](Edge arc) { return make_word(second(arc), fixed.degrees[first(arc)]); },
        sorter->pusher());
  });
  return stream_of(std::move(sorter));
}

/// The sum of s/b over the pairs on one side that have degrees a > b and share s neighbours. So a
/// node adds 1/b for every two of its neighbours whose degrees differ, and no pairs are listed.
double paired_overlap(Specimen& graph) {
  long double sum = 0;
  Node node = kNoNode;
  Degree larger = 0;
  for (WordStream rest = sorted_neighbour_degrees(graph); !rest.empty();) {
    const Word word = *rest;
    if (std::exchange(node, upper(word)) != upper(word)) larger = graph.fixed.degree(node);
    Degree equal = 0;
    for (; !rest.empty() && *rest == word; ++rest) ++equal;
    larger -= equal;
    sum += static_cast<double>(equal) * larger / lower(word);
  }
  return static_cast<double>(sum);
}

void measure(Specimen& graph, std::span<double> values) {
  const GraphShape shape = graph.fixed.sequence.shape();
  const double pairs = pairs_among(shape.tails()) + pairs_among(shape.heads());
  values[0] = pairs > 0 ? 100 * paired_overlap(graph) / pairs : kUndefined;
}

std::size_t least_memory(const FixedParts& fixed) {
  return Sorter::least_memory(2 * fixed.edges());
}

}  // namespace

extern const Statistic kNodf{.name = "nodf",
                             .meaning = "nestedness by overlap and decreasing fill, from 0 to 100",
                             .traits = kBipartite | kRounded,
                             .measure = measure,
                             .least_memory = least_memory};

}  // namespace lfrgen
