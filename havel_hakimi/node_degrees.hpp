#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/graph/given_values.hpp"
#include "core/options/spelling.hpp"
#include "core/support/permutation.hpp"
#include "core/support/revision.hpp"
#include "havel_hakimi/out_degrees.hpp"
#include "havel_hakimi/power_law.hpp"

namespace lfrgen {

/// Why no graph has some parameters, if there is a reason.
using Obstacle = std::optional<std::string>;

/// Where degrees come from: a list, or a power law with either `average` or `min`.
struct DegreeLaw {
  std::shared_ptr<const GivenValues> given;
  Node nodes = 0;
  std::optional<double> average;
  std::optional<Degree> min;
  std::optional<Degree> max;
  /// Degrees so near to `max` are left out, since they would not fit and hardly ever be drawn.
  Degree max_lowered_by = 0;
  double exponent = 2;
  Spelling names;
  Revision revision;
  /// Whether the draws of degrees and sizes may depart from their laws, since others have failed.
  bool bends_laws = false;
  /// Set for a directed graph. The law is then that of the in-degrees.
  std::optional<OutDegreeRule> out_degrees;

  bool is_directed() const { return out_degrees.has_value(); }
  SumRule sum_rule() const {
    return revision.mends_within_strata() && !bends_laws ? SumRule::kWithinStrata
                                                         : SumRule::kMovingAll;
  }

  /// The maximum to start from if none is given: ten times the typical degree, less on few nodes.
  Degree preferred_max() const;
  /// The least maximum that makes sense.
  Degree lowest_max() const;
  Degree largest() const { return given ? given->sorted.max() : max.value_or(0) - max_lowered_by; }
  /// How far a given maximum may be lowered: fewer than one draw in a hundred would notice.
  Degree idle_degrees() const;

  /// A law that starts at 1 may still exceed its `average`. This lowers `max`, and for the sparsest
  /// graphs raises the exponent, until it does not.
  void reach_mean();
  /// Why no simple graph has such degrees. `max` is set. Otherwise stores a typical draw.
  Obstacle obstacle(DegreeSequence& typical) const;
};

/// The degrees of one graph, by node and by rank. Drawn degrees go to the nodes in random order.
class NodeDegrees {
 public:
  /// `model` has no obstacle. The degrees are graphical.
  NodeDegrees(const DegreeLaw& model, Seed seed);

  const DegreeSequence& sorted() const { return sorted_; }
  Node nodes() const { return sorted_.nodes(); }
  Degree operator[](Node node) const {
    return given_ ? given_->values[node] : sorted_[ranks_(node)];
  }
  Buffer<Node> nodes_by_rank() const;

 private:
  std::shared_ptr<const GivenValues> given_;
  DegreeSequence sorted_;
  Shuffle ranks_;
};

}  // namespace lfrgen
