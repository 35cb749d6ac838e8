#include "model/planted/planting.hpp"

#include "core/support/error_text.hpp"
#include "core/support/portions.hpp"

namespace lfrgen {

Obstacle Planting::outlier_obstacle() const {
  if (outliers == 0 || Count{outliers} + std::max(overlap.nodes, 1U) <= nodes())
    return std::nullopt;
  if (overlap.nodes == 0)
    return fmt::format("{} {} leaves none of {} nodes for a community", name("outliers"), outliers,
                       nodes());
  return fmt::format("{} {} and {} {} together are above the {} nodes", name("outliers"), outliers,
                     name("overlapping-nodes"), overlap.nodes, nodes());
}

Obstacle Planting::size_obstacle() const {
  Obstacle obstacle = sizes.obstacle(members(), seats(), names());
  if (!obstacle || outliers == 0) return obstacle;
  return fmt::format("{}, without the {} outliers", *obstacle, outliers);
}

Figures requested_of(const DegreeLaw& degrees, const DegreeSequence& typical) {
  Figures figures = degrees.given
                        ? figures_of(typical)
                        : Figures{{"nodes", degrees.nodes}, {"max_degree", degrees.max.value()}};
  if (degrees.min) figures.push_back({"min_degree", *degrees.min});
  if (degrees.average) figures.push_back({"average_degree", *degrees.average});
  return figures;
}

DegreeSequence typical_part(const DegreeSequence& degrees, Node nodes) {
  std::vector<ValueGroup> groups;
  Portions members(nodes, degrees.nodes(), degrees.nodes() - 1);
  for (const ValueGroup group : degrees.groups()) {
    if (const Node count = members.next(group.count)) groups.push_back({group.value, count});
  }
  return DegreeSequence(groups);
}

// Small benchmarks are the ones whose draws fail, and they are cheap to try again.
unsigned attempts_for(Count edges, Count seats) {
  return static_cast<unsigned>(std::clamp<Count>(4'000'000 / (edges + 4 * seats), 6, 40));
}

}  // namespace lfrgen
