#pragma once

#include "core/support/function_ref.hpp"
#include "havel_hakimi/node_degrees.hpp"

namespace lfrgen {

/// A community's number is its rank by size.
using CommunitySizes = SortedValues;

/// Where the sizes of communities come from: a list, or a power law.
struct SizeLaw {
  std::shared_ptr<const GivenValues> given;
  std::optional<Node> min;
  std::optional<Node> max;
  double exponent = 1;

  Node smallest() const { return given ? given->sorted.min() : min.value_or(1); }
  /// For communities among so many nodes.
  Node largest(Node nodes) const {
    return given ? given->sorted.max() : std::min(max.value_or(nodes), nodes);
  }
  /// Why no such communities among so many `nodes` have so many `seats` together.
  Obstacle obstacle(Node nodes, Count seats, const Spelling& names) const;
};

/// About `wanted` sizes from the law, and at least `fewest`, that add up to `seats`. The law's
/// bounds allow that.
CommunitySizes draw_sizes(const PowerLaw& law, Count seats, double wanted, Count fewest, Seed seed,
                          SumRule rule = SumRule::kWithinStrata);
/// As many as the law's mean calls for.
inline CommunitySizes draw_sizes(const PowerLaw& law, Count seats, Seed seed) {
  return draw_sizes(law, seats, static_cast<double>(seats) / law.mean(), 1, seed);
}

/// Calls `obstacle_of` with bounds from the preferred `low` and `high` outwards, until it finds
/// nothing. Otherwise returns the first obstacle. A bound that is given is not varied.
Obstacle try_bounds(bool low_is_given, Count low, bool high_is_given, Count high, Node nodes,
                    FunctionRef<Obstacle(Node low, Node high)> obstacle_of);
/// The same for the bounds that `sizes` lacks, of communities among so many `nodes`. It prefers
/// bounds just above the `least` and the `largest` degree, and sets each pair before it is tried.
Obstacle complete_bounds(SizeLaw& sizes, Node nodes, Count least, Count largest,
                         FunctionRef<Obstacle()> obstacle_of);

}  // namespace lfrgen
