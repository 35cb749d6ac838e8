#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

/// The sum of (a - s)(b - s) over all pairs of rows that have a and b columns and share s. Of its
/// terms, the sum of s² follows from the four-cycles, and that of (a + b)s from the arcs.
double checkerboards(Specimen& graph) {
  const FixedParts& fixed = graph.fixed;
  __uint128_t squares = 0;
  for (Node node = 0; node < fixed.nodes(); ++node)
    squares += Count{Count{fixed.degree(node)} * fixed.degree(node)};
  Assortativity sums(fixed.degrees, fixed.in_degrees);
  graph.edges.visit([&](std::span<const Edge> arcs) { sums.see(arcs); });
  const __uint128_t arcs = fixed.edges();
  const __uint128_t constant = (arcs * (arcs - 1) + squares) / 2;
  return static_cast<double>(constant + 2 * graph.four_cycles() - sums.products());
}

double for_each_pair(double count, double among) {
  return among < 2 ? kUndefined : count / pairs_among(among);
}

void by_columns(Specimen& graph, std::span<double> values) {
  values[0] = for_each_pair(checkerboards(graph), graph.fixed.sequence.shape().heads());
}

void by_rows(Specimen& graph, std::span<double> values) {
  values[0] = for_each_pair(checkerboards(graph), graph.fixed.sequence.rows());
}

}  // namespace

extern const Statistic kCScore{.name = "c_score",
                               .meaning = "the mean number of checkerboards of a pair of columns",
                               .traits = kBipartite,
                               .measure = by_columns,
                               .least_memory = Specimen::memory_for_four_cycles};

extern const Statistic kRowCScore{.name = "row_c_score",
                                  .meaning = "the mean number of checkerboards of a pair of rows",
                                  .traits = kBipartite | kOnRequest,
                                  .measure = by_rows,
                                  .least_memory = Specimen::memory_for_four_cycles};

}  // namespace lfrgen
