#pragma once

#include "havel_hakimi/node_degrees.hpp"
#include "lfr/bad_draw.hpp"

namespace lfrgen {

/// A community's number is its rank by size.
using CommunitySizes = SortedValues;

/// Whether μ is each node's mean share of external edges, or a bound on it.
enum class MixingRule { kMean, kAtMost, kAtLeast };

/// How many of a node's edges leave its communities.
struct Mixing {
  double mu = 0;
  MixingRule rule = MixingRule::kMean;

  struct Range {
    Degree low;
    Degree high;
    bool holds(Count value) const { return low <= value && value <= high; }
  };

  /// μ d, without the error of a decimal μ in binary.
  double target(Degree degree) const;
  /// The external degrees that rounding gives.
  Range rounded(Degree degree) const;
  /// Those that still count as on target: within one edge of μ d, or of the nearest value on the
  /// right side of a bound.
  Range tolerated(Degree degree) const;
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

  const ParameterNames& names() const { return *degrees.names; }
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
    return std::max(overlapping_nodes > 0 ? memberships : 1, mixing.mu > 0 ? 2U : 1U);
  }
};

/// How near a benchmark has to come to its mixing parameter.
struct MixingQuality {
  Count external_ends = 0;
  /// Nodes outside Mixing::tolerated.
  Count off_target = 0;

  /// Throws BadDraw if this is not good enough.
  void require(const Mixing& mixing, const DegreeSequence& degrees, bool late) const;
};

}  // namespace lfrgen
