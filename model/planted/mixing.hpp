#pragma once

#include <memory>

#include "core/graph/degree_sequence.hpp"
#include "model/bad_draw.hpp"

namespace lfrgen {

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
  /// Within a community of an upper level: each node's edges that leave it. They count towards μ d,
  /// but not among the degrees there.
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

/// The external degrees that rounding gives for these degrees, on average.
DegreeSequence typical_external_degrees(const DegreeSequence& degrees, const Mixing& mixing);

/// How near a benchmark has to come to its mixing parameter.
struct MixingQuality {
  Count external_ends = 0;
  /// Nodes outside Mixing::tolerated.
  Count off_target = 0;
  /// The part of the external ends that outliers have. The mixing parameter is not about those.
  Count outlier_ends = 0;

  /// How far the share of all edges may be from μ.
  static double tolerance(Node nodes, Count ends);
  static double tolerance(const DegreeSequence& degrees) {
    return tolerance(degrees.nodes(), degrees.ends());
  }
  /// Throws BadDraw if this is not good enough.
  void require(const Mixing& mixing, const DegreeSequence& degrees, bool late) const;
  double share_among_members(const DegreeSequence& degrees) const {
    return static_cast<double>(external_ends - outlier_ends) /
           static_cast<double>(std::max<Count>(degrees.ends() - outlier_ends, 1));
  }
  double share_of(const DegreeSequence& degrees) const {
    return static_cast<double>(external_ends) /
           static_cast<double>(std::max<Count>(degrees.ends(), 1));
  }
};

}  // namespace lfrgen
