#pragma once

#include "randomization/relaxation.hpp"
#include "randomization/rewiring/rewirer.hpp"

namespace lfrgen {

/// The global switches of a large subgraph that starts from the configuration model, tile by tile.
struct TilePlan {
  /// For a rule that forbids this `share` of the configuration model's edges.
  TilePlan(const Relaxation& relaxation, double share);

  /// For each fresh tile.
  unsigned first_rounds;
  /// Whether those keep the rule. If it forbids few enough edges, switching them away afterwards
  /// leaves no trace, and takes fewer looks into its tables.
  bool keeps_rule;
  /// Whether the degrees call for more of them than the limit of settling.
  bool is_cut_short;
  /// Whether no pass over other tiles follows, and every tile has ample room to switch its illegal
  /// edges away. A tile is then final as soon as it is mixed.
  bool is_one_pass;

  /// For a caller that wants the configuration model as it is, but for its illegal edges.
  void drop_switches();

  /// The passes that follow. They also make up for so many `switches` by which the rewirer took the
  /// last illegal edges.
  Settling after_rewiring(Count switches) const;

 private:
  const DegreeSequence& degrees_;
  double share_;
  double relaxation_;
  double times_left_;
};

}  // namespace lfrgen
