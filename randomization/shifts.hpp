#pragma once

#include "core/graph/degree_sequence.hpp"
#include "randomization/rewiring/rewirer.hpp"

// A *shift* is how many standard deviations a graph may lie from a uniform sample. These are
// estimates for degrees with at least one edge, and docs/algorithms.md has the reasoning.

namespace lfrgen {

/// A larger share of forbidden edges counts as this.
inline constexpr double kMostForbidden = 0.75;
/// The limit of settling, in global switches.
inline constexpr double kMostGlobalSwitches = 2 * Settling::kMostRounds;

/// Of Havel-Hakimi, or of any other graph.
double shift_of_any_start(const DegreeSequence& degrees);
/// Of the configuration model, as far as its error is spread over all edges.
double shift_of_collisions(const DegreeSequence& degrees);
/// The same, or its error between a few large hubs if that is more.
double shift_of_pairing(const DegreeSequence& degrees);
/// After a share of the edges was `rewired`, under a rule that forbids a `share` of them.
double shift_of_rewiring(const DegreeSequence& degrees, double share, double rewired);
inline double shift_of_rewiring(const DegreeSequence& degrees, double share) {
  return shift_of_rewiring(degrees, share, share);
}

/// The relaxation times in which a shift falls to the tolerance of 0.01.
double times_for(double shift);

/// The most of them that one pass over tiles is good for, since a node keeps its degree in each.
/// The first holds for any degrees.
inline constexpr double kTimesAPass = 2.5;
double times_a_pass(const DegreeSequence& degrees, bool has_like_classes);

/// The `relaxation` time of global switches if a `share` of their new edges is forbidden.
double under_rule(double relaxation, double share);
/// So many `times` of global switches, in passes over tiles.
Settling global_settling(double times, double relaxation, const DegreeSequence& degrees);

}  // namespace lfrgen
