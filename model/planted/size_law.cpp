#include "model/planted/size_law.hpp"

#include "model/feasibility.hpp"

namespace lfrgen {
namespace {

/// The branches of the seed of the sizes.
enum Branch : Count { kNumber, kSizes };

}  // namespace

Obstacle SizeLaw::obstacle(Node nodes, Count seats, const Spelling& names) const {
  const Node low = smallest();
  const Node high = largest(nodes);
  if (given && given->sorted.sum() != seats) {
    return fmt::format(
        "the sizes in --community-sizes add up to {}, but the nodes have {} memberships",
        given->sorted.sum(), seats);
  }
  if (given && (low == 0 || high > nodes))
    return fmt::format("the sizes in --community-sizes must lie between 1 and {}", nodes);
  if (given) return std::nullopt;
  if (low > high) {
    return fmt::format("{} {} is above {} {}", names("min-community"), low,
                       high == nodes ? names("nodes") : names("max-community"), high);
  }
  if (divide_up(seats, high) <= seats / low) return std::nullopt;
  return fmt::format("no sizes from {} {} to {} {} add up to {}", names("min-community"), low,
                     names("max-community"), high, seats);
}

CommunitySizes draw_sizes(const PowerLaw& law, Count seats, double wanted, Count fewest, Seed seed,
                          SumRule rule) {
  const auto count = static_cast<Count>(wanted + Random(seed.split(kNumber)).unit());
  const auto feasible = static_cast<Node>(
      std::clamp(count, std::max<Count>(divide_up(seats, law.max()), fewest), seats / law.min()));
  return CommunitySizes(law.draw_with_sum(feasible, seats, seed.split(kSizes), rule));
}

Obstacle try_bounds(bool low_is_given, Count low, bool high_is_given, Count high, Node nodes,
                    FunctionRef<Obstacle(Node, Node)> obstacle_of) {
  Obstacle first_obstacle;
  for (const Count most : towards(high, high_is_given ? high : std::min<Count>(nodes, 4 * high))) {
    for (const Count least : towards(low, low_is_given ? low : divide_up(low, 4))) {
      const Obstacle obstacle = obstacle_of(static_cast<Node>(least), static_cast<Node>(most));
      if (!obstacle) return std::nullopt;
      if (!first_obstacle) first_obstacle = obstacle;
    }
  }
  return first_obstacle;
}

Obstacle complete_bounds(SizeLaw& sizes, Node nodes, Count least, Count largest,
                         FunctionRef<Obstacle()> obstacle_of) {
  if (sizes.given) return obstacle_of();
  const Count low =
      sizes.min.value_or(std::min<Count>(std::max<Count>(least + 1, 3), sizes.max.value_or(nodes)));
  const Count high = sizes.max.value_or(std::min<Count>(nodes, std::max(largest + 1, 3 * low)));
  return try_bounds(sizes.min.has_value(), low, sizes.max.has_value(), high, nodes,
                    [&](Node smallest, Node most) {
                      sizes.min = smallest;
                      sizes.max = most;
                      return obstacle_of();
                    });
}

}  // namespace lfrgen
