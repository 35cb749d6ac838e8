#pragma once

#include "havel_hakimi/node_degrees.hpp"
#include "model/connected/connection.hpp"
#include "model/planted/mixing.hpp"
#include "model/planted/size_law.hpp"

namespace lfrgen {

/// So many nodes are in several communities.
struct Overlap {
  Node nodes = 0;
  Node memberships = 2;
  /// Nodes from this degree on fit no single community, and so are among the overlapping ones.
  std::optional<Degree> hub_degree;
};

/// What a level of a hierarchy asks of the assignment of nodes to communities.
struct Placement {
  /// Nodes go to communities of this many times their internal degree, as far as there are any.
  double elbow_room = 1;
  Node least_communities = 1;
  bool refits_sizes = true;
};

/// The laws by which one level of communities is planted.
struct Planting {
  DegreeLaw degrees;
  /// With arcs, that of the in-degrees.
  Mixing mixing;
  SizeLaw sizes;
  Overlap overlap;
  Placement placement{};
  Connection connection{};
  /// So many nodes are in no community.
  Node outliers = 0;

  const Spelling& names() const { return degrees.names; }
  std::string name(std::string_view option) const { return degrees.names(option); }
  bool is_directed() const { return degrees.is_directed(); }
  Revision revision() const { return degrees.revision; }
  Node nodes() const { return degrees.nodes; }
  /// The nodes that are no outliers.
  Node members() const { return nodes() - outliers; }
  /// What the community sizes add up to: a node has a *seat* in each of its communities.
  Count seats() const { return members() + Count{overlap.nodes} * (overlap.memberships - 1); }
  /// Why the nodes are too few for the outliers.
  Obstacle outlier_obstacle() const;
  /// Why no sizes add up to the seats.
  Obstacle size_obstacle() const;
  bool must_overlap(Degree degree) const {
    return overlap.hub_degree && degree >= *overlap.hub_degree;
  }
  Node smallest_community() const { return sizes.smallest(); }
  Node largest_community() const { return sizes.largest(members()); }
  /// The internal edges that a node needs in each of its communities, unless it is alone there.
  Degree least_cut() const { return connection.cut_for(std::max<Node>(smallest_community(), 2)); }

  /// Overlapping nodes need distinct communities, and external edges a second one.
  Node fewest_communities() const {
    return std::max({overlap.nodes > 0 ? overlap.memberships : 1, mixing.mu > 0 ? 2U : 1U,
                     placement.least_communities});
  }
};

/// What a law of degrees asks for, in a manifest's words. `typical` is a draw of it.
Figures requested_of(const DegreeLaw& degrees, const DegreeSequence& typical);
/// The degrees of so many typical `nodes` among all, with the largest.
DegreeSequence typical_part(const DegreeSequence& degrees, Node nodes);
/// How many draws a benchmark of this size gets.
unsigned attempts_for(Count edges, Count seats);

}  // namespace lfrgen
