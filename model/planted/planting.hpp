#pragma once

#include "havel_hakimi/node_degrees.hpp"
#include "havel_hakimi/out_degrees.hpp"
#include "model/bad_draw.hpp"

namespace lfrgen {

/// A community's number is its rank by size.
using CommunitySizes = SortedValues;

/// Whether μ is each node's mean share of external edges, or a bound on it.
enum class MixingRule { kMean, kAtMost, kAtLeast };

/// A μ for each node.
struct NodeMixing {
  explicit NodeMixing(Buffer<double> shares);

  Buffer<double> of_node;
  double least = 1;
  double most = 0;
  double mean = 0;
};

/// How many of a node's edges leave its communities.
struct Mixing {
  double mu = 0;
  MixingRule rule = MixingRule::kMean;
  /// Within a macro community: each node's edges that leave it. They count towards μ d, but not
  /// among the degrees there.
  std::span<const Degree> beyond{};
  /// If it is set, `mu` is its mean, and what is said of a degree alone covers all nodes.
  std::shared_ptr<const NodeMixing> by_node{};

  struct Range {
    Degree low;
    Degree high;
    bool holds(Count value) const { return low <= value && value <= high; }
  };

  /// That of one node.
  Mixing at(Node node) const { return {by_node ? by_node->of_node[node] : mu, rule}; }
  /// For all nodes, that of the node with the most.
  Mixing highest() const { return {by_node ? by_node->most : mu, rule}; }

  /// μ d, without the error of a decimal μ in binary.
  double target(Degree degree) const;
  /// The external degrees that rounding gives.
  Range rounded(Degree degree) const;
  /// Those that still count as on target: within one edge of μ d, or of the nearest value on the
  /// right side of a bound.
  Range tolerated(Degree degree) const;
  Degree beyond_at(Node node) const { return beyond.empty() ? 0 : beyond[node]; }
  /// The same two for one node, less its edges beyond.
  Range rounded(Node node, Degree degree) const;
  Range tolerated(Node node, Degree degree) const;
  /// Whether μ is a share of all edges, so that some nodes can make up for others.
  bool is_overall() const { return rule == MixingRule::kMean && !by_node; }
  /// Whether no node at all may be off target.
  bool is_strict() const { return rule != MixingRule::kMean || mu == 0 || mu == 1; }
};

/// The parameters of an LFR benchmark. `resolve` fills in the bounds that are missing.
struct LfrParameters {
  DegreeParameters degrees;
  Mixing mixing;
  std::shared_ptr<const GivenValues> given_sizes;
  std::optional<Node> min_community;
  std::optional<Node> max_community;
  double community_exponent = 1;
  Node overlapping_nodes = 0;
  Node memberships = 2;
  /// Nodes from this degree on fit no single community, and so are among the overlapping ones.
  std::optional<Degree> hub_degree;

  /// Set if it is directed. The degrees and the mixing are then those of the heads.
  std::optional<OutDegreeRule> out_degrees;
  /// Set if it is hierarchical: the part of μ that leaves the macro communities too.
  std::optional<double> macro_mixing;
  std::optional<Node> min_macro_community;
  std::optional<Node> max_macro_community;
  /// Both are set if it is weighted.
  std::optional<double> weight_mixing;
  std::optional<double> strength_exponent;
  /// Whether strengths that cannot be met get a warning in place of a refusal.
  bool tolerates_strengths = false;
  /// For advice. A variant's obstacles rule out only what cannot work, so this keeps clear of them.
  double caution = 1;
  std::optional<double> clustering;

  // These three are for the levels of a hierarchy.
  /// Nodes go to communities of this many times their internal degree, as far as there are any.
  double elbow_room = 1;
  Node least_communities = 1;
  bool refits_sizes = true;

  const ParameterNames& names() const { return degrees.names; }
  bool is_directed() const { return degrees.are_in_degrees; }
  Revision revision() const { return degrees.revision; }
  Node nodes() const { return degrees.nodes; }
  /// What the community sizes add up to: a node has a *seat* in each of its communities.
  Count seats() const { return nodes() + Count{overlapping_nodes} * (memberships - 1); }
  bool must_overlap(Degree degree) const { return hub_degree && degree >= *hub_degree; }
  Node smallest_community() const {
    return given_sizes ? given_sizes->sorted.min() : min_community.value_or(1);
  }
  Node largest_community() const {
    return given_sizes ? given_sizes->sorted.max()
                       : std::min(max_community.value_or(nodes()), nodes());
  }
  /// Overlapping nodes need distinct communities, and external edges a second one.
  Node fewest_communities() const {
    return std::max(
        {overlapping_nodes > 0 ? memberships : 1, mixing.mu > 0 ? 2U : 1U, least_communities});
  }
};

/// How near a benchmark has to come to its mixing parameter.
struct MixingQuality {
  Count external_ends = 0;
  /// Nodes outside Mixing::tolerated.
  Count off_target = 0;

  /// Throws BadDraw if this is not good enough.
  void require(const Mixing& mixing, const DegreeSequence& degrees, bool late) const;
  double share_of(const DegreeSequence& degrees) const {
    return static_cast<double>(external_ends) /
           static_cast<double>(std::max<Count>(degrees.ends(), 1));
  }
};

}  // namespace lfrgen
