#include "lfr/communities/obstacles.hpp"

#include "core/support/error_text.hpp"
#include "core/support/portions.hpp"
#include "havel_hakimi/erdos_gallai.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "lfr/communities/connection_obstacles.hpp"

namespace lfrgen {
namespace {

/// The least internal degree of each membership. The overlapping nodes are the hubs that must be,
/// and otherwise spread over all degrees.
DegreeSequence typical_demands(const Planting& model, const DegreeSequence& all) {
  const DegreeSequence degrees = typical_part(all, model.members());
  ValueTable counts(degrees.max());
  Node hubs = 0;
  for (const ValueGroup group : degrees.groups())
    hubs += model.must_overlap(group.value) ? group.count : 0;
  Portions others(model.overlap.nodes - hubs, model.members() - hubs);
  for (const ValueGroup group : degrees.groups()) {
    const Node overlapping =
        model.must_overlap(group.value) ? group.count : others.next(group.count);
    const Degree internal = group.value - model.mixing.rounded(group.value).high;
    counts[internal] += group.count - overlapping;
    counts[internal / model.overlap.memberships] += overlapping * model.overlap.memberships;
  }
  return DegreeSequence(counts.groups());
}

Obstacle sizes_obstacle(const Planting& model) {
  const Spelling& names = model.names();
  const Count seats = model.seats();
  if (model.overlap.nodes > model.nodes()) {
    return fmt::format("{} {} is above {} {}", names("overlapping-nodes"), model.overlap.nodes,
                       names("nodes"), model.nodes());
  }
  if (seats > kMaxNodes)
    return fmt::format("{} memberships are above the limit of {}", seats, kMaxNodes);
  if (Obstacle obstacle = model.size_obstacle()) return obstacle;
  const Count most =
      model.sizes.given ? model.sizes.given->sorted.size() : seats / model.smallest_community();
  if (most >= model.fewest_communities()) return std::nullopt;
  return fmt::format(
      "there can be {} communities at most, but {} needs {}", most,
      model.overlap.nodes > 0 ? names("memberships") : fmt::format("a {} above 0", names("mixing")),
      model.fewest_communities());
}

Obstacle outside_obstacle(const Planting& model, Degree degree, Node size) {
  const Degree external = model.mixing.rounded(degree).low;
  const Node outside = model.nodes() - size;
  if (external <= outside) return std::nullopt;
  return fmt::format(
      "a node of degree {} needs {} neighbours outside its community at {} {}, and only {} "
      "exist beside a community of {}",
      degree, external, model.name("mixing"), model.mixing.mu, outside, size);
}

Obstacle hub_obstacle(const Planting& model, Degree degree) {
  const bool overlaps = model.overlap.nodes == model.members() || model.must_overlap(degree);
  const Node shares = overlaps ? model.overlap.memberships : 1;
  const Count needed = divide_up(degree - model.mixing.rounded(degree).high, shares) + 1;
  if (needed <= model.largest_community()) return std::nullopt;
  const Spelling& names = model.names();
  const std::string text =
      fmt::format("a node of degree {} needs a community of {} at {} {}, but {} is {}", degree,
                  needed, names("mixing"), model.mixing.mu,
                  model.sizes.given ? "the largest in --community-sizes" : names("max-community"),
                  model.largest_community());
  if (overlaps) return fmt::format("even with {} {}, {}", names("memberships"), shares, text);
  if (!model.overlap.hub_degree) return text;
  return fmt::format("{}, and {} {} are too few for all such nodes", text,
                     names("overlapping-nodes"), model.overlap.nodes);
}

Obstacle inside_obstacle(const Planting& model, const DegreeSequence& degrees) {
  const Degree largest = model.degrees.largest();
  if (Obstacle obstacle = hub_obstacle(model, largest)) return obstacle;
  if (model.must_overlap(largest)) {
    if (Obstacle obstacle = hub_obstacle(model, model.overlap.hub_degree.value() - 1))
      return obstacle;
  }
  const DegreeSequence demands = typical_demands(model, degrees);
  if (model.sizes.given) {
    const auto rank = first_misfit(model.sizes.given->sorted, demands);
    if (!rank) return std::nullopt;
    return fmt::format(
        "more than {0} nodes need a community above {1} at --mixing {2}, and those in "
        "--community-sizes have {0} places",
        *rank, demands[*rank], model.mixing.mu);
  }
  const Count fewest = std::max<Count>(divide_up(model.seats(), model.largest_community()),
                                       model.fewest_communities());
  if (least_sizes(demands, model.smallest_community()).size() >= fewest) return std::nullopt;
  return fmt::format(
      "{} {} are too few for {} communities that are each larger than their members' "
      "internal degrees, which reach {}",
      model.name("nodes"), model.nodes(), fewest, demands.max());
}

}  // namespace

Obstacle community_obstacle(const Planting& model, const DegreeSequence& degrees) {
  if (Obstacle obstacle = sizes_obstacle(model)) return obstacle;
  // Some community has this size, and its members have the smallest degree or more.
  const Node smallest = model.smallest_community();
  const auto large =
      static_cast<Node>(model.sizes.given ? model.largest_community()
                                          : divide_up(model.seats(), model.seats() / smallest));
  if (Obstacle obstacle = outside_obstacle(model, degrees.min(), large)) return obstacle;
  if (Obstacle obstacle = outside_obstacle(model, model.degrees.largest(), smallest))
    return obstacle;
  if (Obstacle obstacle = inside_obstacle(model, degrees)) return obstacle;
  if (Obstacle obstacle = connection_obstacle(model, degrees)) return obstacle;
  if (model.is_directed() || model.mixing.by_node) return std::nullopt;
  const ErdosGallai worst =
      worst_inequality(typical_external_degrees(degrees, model.mixing).groups());
  if (worst.excess() <= worst.nodes) return std::nullopt;  // Rounding can mend that much.
  return fmt::format(
      "at {} {} the {} largest external degrees add up to {}, but those nodes can have only {} "
      "external edge ends",
      model.name("mixing"), model.mixing.mu, worst.nodes, worst.needed, worst.available);
}

}  // namespace lfrgen
