#include "analysis/significance/rich_clubs.hpp"

#include <numeric>

namespace lfrgen {

RichClubs::RichClubs(const FixedParts& fixed)
    : degrees_(fixed.degrees), smallest_with_(fixed.sequence.max() + 1) {
  const std::vector<ValueGroup>& groups = fixed.sequence.groups();
  ValueGroup club{0, fixed.sequence.connected()};
  for (auto group = groups.rbegin(); group != groups.rend() && club.count >= 2; ++group) {
    if (group->value == 0) continue;
    smallest_with_[group->value] = static_cast<Index>(clubs_.size());
    clubs_.push_back(club);
    club = {group->value, club.count - group->count};
  }
}

std::size_t RichClubs::memory_for(const FixedParts& fixed) {
  return sizeof(Index) * fixed.sequence.max() + 64 * fixed.sequence.groups().size();
}

std::vector<Point> RichClubs::points(const FixedParts& fixed) {
  const RichClubs all(fixed);
  std::vector<Point> points;
  for (const ValueGroup club : all.clubs_) points.emplace_back().label = Count{club.value};
  return points;
}

std::vector<Count> RichClubs::edges_in(EdgeList& edges) const {
  std::vector<Count> counts(clubs_.size(), 0);
  edges.stream().drain_in_order([&](std::span<const Edge> block) {
    for (const Edge edge : block) ++counts[smallest_with(edge)];
  });
  std::partial_sum(counts.rbegin(), counts.rend(), counts.rbegin());
  return counts;
}

std::vector<Weight> RichClubs::weight_in(WeightedEdges graph, const Progress& progress) const {
  std::vector<long double> sums(clubs_.size(), 0);
  for_each_weighted(graph.edges.stream(), graph.weights.stream(), progress,
                    [&](Edge edge, Weight weight) { sums[smallest_with(edge)] += weight; });
  std::partial_sum(sums.rbegin(), sums.rend(), sums.rbegin());
  return {sums.begin(), sums.end()};
}

}  // namespace lfrgen
