#include "analysis/significance/rich_clubs.hpp"
#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

void measure(Specimen& graph, std::span<double> values) {
  const RichClubs clubs(graph.fixed);
  const std::vector<Count> edges = clubs.edges_in(graph.edges);
  for (std::size_t club = 0; club < values.size(); ++club)
    values[club] = static_cast<double>(edges[club]) / pairs_among(clubs.size_of(club));
}

}  // namespace

extern const Statistic kRichClub{
    .name = "rich_club",
    .meaning = "for each degree k, the density among the nodes of a degree above k",
    .traits = kUndirected,
    .measure = measure,
    .least_memory = RichClubs::memory_for,
    .points = RichClubs::points};

}  // namespace lfrgen
