#include "analysis/significance/statistic.hpp"
#include "analysis/triads.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

// A large graph has so many empty triads that a double could not tell their numbers apart.
std::vector<Point> points(const FixedParts& fixed) {
  std::vector<Point> triads;
  for (const std::string_view name : kTriadNames) triads.emplace_back().label = std::string(name);
  triads.front().offset = static_cast<double>(triples_among(fixed.nodes()));
  return triads;
}

void measure(Specimen& graph, std::span<double> values) {
  const FixedParts& fixed = graph.fixed;
  const TriadCensus census =
      count_triads(graph.edges.stream(), fixed.degrees, fixed.in_degrees, graph.context);
  for (std::size_t i = 1; i < census.size(); ++i) values[i] = static_cast<double>(census[i]);
  values[0] = -static_cast<double>(triples_among(fixed.nodes()) - census[0]);
}

std::size_t least_memory(const FixedParts& fixed) {
  return triad_memory(fixed.nodes(), fixed.edges());
}

}  // namespace

extern const Statistic kTriadCensus{
    .name = "triad_census",
    .meaning = "the number of triples of nodes of each of the 16 kinds",
    .traits = kDirected,
    .measure = measure,
    .least_memory = least_memory,
    .points = points};

}  // namespace lfrgen
