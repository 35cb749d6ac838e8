#include "lfr/communities/connection_obstacles.hpp"

#include "lfr/communities/community_sizes.hpp"

namespace lfrgen {
namespace {

Degree most_internal(const Planting& model, Degree degree) {
  return degree - model.mixing.tolerated(degree).low;
}

std::string asked(const Planting& model) { return model.connection.name(model.names()); }

Obstacle node_obstacle(const Planting& model, const DegreeSequence& degrees) {
  const Node smallest = model.smallest_community();
  // A law would not give just the lightest nodes communities of their own.
  const Degree cut = model.sizes.given ? model.connection.cut_for(smallest) : model.least_cut();
  if (const Degree most = most_internal(model, degrees.min()); most < cut) {
    return fmt::format(
        "{} needs {} internal {} at each node, and one of degree {} has at most {} at {} {}",
        asked(model), cut,
        model.is_directed() ? "in-arc"
        : cut == 1          ? "edge"
                            : "edges",
        degrees.min(), most, model.name("mixing"), model.mixing.mu);
  }
  if (model.largest_community() > 1 && model.least_cut() >= std::max<Node>(smallest, 2)) {
    return fmt::format("{} needs communities of {} nodes or more, and the smallest may have {}",
                       asked(model), model.least_cut() + 1, smallest);
  }
  Count heavy = 0;
  for (const ValueGroup group : degrees.groups())
    heavy +=
        most_internal(model, group.value) >= Count{model.least_cut()} * model.overlap.memberships
            ? group.count
            : 0;
  if (heavy >= model.overlap.nodes) return std::nullopt;
  return fmt::format(
      "{} needs {} internal edges at each of {} {}, and only {} nodes can have so many",
      asked(model), model.least_cut() * model.overlap.memberships, model.name("overlapping-nodes"),
      model.overlap.nodes, heavy);
}

/// The nodes that would have too few must get some of the others' internal ends.
Obstacle sum_obstacle(const Planting& model, const DegreeSequence& degrees) {
  if (!model.mixing.is_overall()) return std::nullopt;
  const Node smallest = model.smallest_community();
  const Degree cut = model.connection.cut_for(smallest);
  Count for_nodes = 0;
  for (const ValueGroup group : degrees.groups())
    for_nodes +=
        Count{std::max(cut, group.value - model.mixing.tolerated(group.value).high)} * group.count;
  const Count for_trees = model.is_directed() ? 0 : 2 * (model.seats() - model.seats() / smallest);
  const auto needed = static_cast<double>(std::max({for_nodes, for_trees, cut * model.seats()}));
  const auto ends = static_cast<double>(degrees.ends());
  if (needed <= (1 - model.mixing.mu + MixingQuality::tolerance(degrees)) * ends)
    return std::nullopt;
  return fmt::format("{} needs a mean internal degree of {:.3g}, and {} {} leaves {:.3g}",
                     asked(model), needed / model.nodes(), model.name("mixing"), model.mixing.mu,
                     (1 - model.mixing.mu) * ends / model.nodes());
}

Obstacle exit_obstacle(const Planting& model, const DegreeSequence& degrees) {
  if (!model.connection.connected || model.mixing.by_node) return std::nullopt;
  const Count communities = model.sizes.given ? model.sizes.given->sorted.size()
                                              : divide_up(model.seats(), model.largest_community());
  double ends = 0;
  for (const ValueGroup group : degrees.groups())
    ends += 1.0 * model.mixing.tolerated(group.value).high * group.count;
  if (model.mixing.is_overall()) {
    ends = std::min(ends, (model.mixing.mu + MixingQuality::tolerance(degrees)) *
                              static_cast<double>(degrees.ends()));
  }
  const Count links =
      static_cast<Count>(model.is_directed() ? ends : ends / 2) + model.seats() - model.members();
  if (links + 1 >= communities) return std::nullopt;
  return fmt::format("{} needs {} edges between {} communities, and {} {} gives at most {}",
                     model.name("connected"), communities - 1, communities, model.name("mixing"),
                     model.mixing.mu, links);
}

}  // namespace

Obstacle connection_obstacle(const Planting& model, const DegreeSequence& degrees) {
  if (!model.connection.is_wanted()) return std::nullopt;
  if (Obstacle obstacle = node_obstacle(model, degrees)) return obstacle;
  if (Obstacle obstacle = sum_obstacle(model, degrees)) return obstacle;
  return exit_obstacle(model, degrees);
}

}  // namespace lfrgen
