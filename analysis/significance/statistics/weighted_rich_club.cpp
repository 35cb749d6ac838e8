#include "analysis/significance/rich_clubs.hpp"
#include "analysis/significance/statistic.hpp"

namespace lfrgen {
namespace {

using enum Statistic::Trait;

/// For each of the decreasing `counts`, the sum of so many of the largest weights.
std::vector<Weight> heaviest(WordList& weights, std::span<const Count> counts, Context context) {
  // Without a sign, weights are in the order of their bits.
  auto sorter =
      std::make_unique<Sorter>(Count{1} << 31, weights.size(), Sorter::Shape::kEven, context);
  constexpr Word kLargest = ~Word{0} >> 1;
  mapped(weights.stream(), [](Word bits) { return ~bits & kLargest; }).drain(sorter->pusher());
  WordStream falling = stream_of(std::move(sorter));
  std::vector<Weight> sums(counts.size());
  long double sum = 0;
  Count taken = 0;
  for (std::size_t i = counts.size(); i-- > 0;) {
    for (; taken < counts[i]; ++taken, ++falling) sum += weight_in(~*falling & kLargest);
    sums[i] = static_cast<Weight>(sum);
  }
  return sums;
}

// That of Opsahl, Colizza, Panzarasa and Ramasco. A club without weight has 0.
void measure(Specimen& graph, std::span<double> values) {
  const RichClubs clubs(graph.fixed);
  const std::vector<Weight> own = clubs.weight_in(graph.weighted(), graph.context.progress);
  const std::vector<Weight> most =
      heaviest(graph.weighted().weights, clubs.edges_in(graph.edges),
               graph.context.without(RichClubs::memory_for(graph.fixed)));
  for (std::size_t club = 0; club < values.size(); ++club)
    values[club] = own[club] > 0 ? own[club] / most[club] : 0;
}

std::size_t least_memory(const FixedParts& fixed) {
  return RichClubs::memory_for(fixed) + Sorter::least_memory(fixed.edges());
}

}  // namespace

extern const Statistic kWeightedRichClub{
    .name = "weighted_rich_club",
    .meaning =
        "for each degree k, the weight among the nodes of a degree above k, over that of as many "
        "of the heaviest edges",
    .traits = kUndirected | kNeedsWeights | kRefusesNegativeWeights | kRounded,
    .measure = measure,
    .least_memory = least_memory,
    .points = RichClubs::points};

}  // namespace lfrgen
