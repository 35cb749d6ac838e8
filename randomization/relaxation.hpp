#pragma once

#include <optional>

#include "core/graph/degree_sequence.hpp"

// Estimates, from graphical degrees with at least one edge, of the rounds in which a chain forgets
// all but 1/e of its start. They are upper envelopes of measurements, and no bounds.
// docs/algorithms.md has the reasoning, and the experiment `calibration` tests them.

namespace lfrgen {

/// The times of one sequence, which has to outlive it. For one thread.
class Relaxation {
 public:
  Relaxation(const DegreeSequence& degrees) : degrees_(degrees) {}

  const DegreeSequence& degrees() const { return degrees_; }
  /// For balanced rounds. It is computed once, in time quadratic in the distinct degrees.
  double of_balanced() const;
  /// For global or uniform trades.
  double of_pairs() const;
  double of_switching() const;
  /// These three count the rounds of the engines in `in_memory/`. Only the first is for arcs too.
  double of_global_switches() const;
  double of_bit_trades() const;
  double of_hub_trades() const;

 private:
  /// The passes in which the nodes of the slowest block meet.
  double of_meeting() const;

  const DegreeSequence& degrees_;
  mutable std::optional<double> of_balanced_;
};

/// The share of pairs that are edges, among the nodes that have any; for arcs, among the pairs of
/// a tail and another head.
double density_of(const DegreeSequence& degrees);
/// ν, the mean number of further edges at the end of an edge. For arcs it is the geometric mean
/// of those at tails and at heads.
double excess_degree(const DegreeSequence& degrees);
/// (ν²/4 + ν/2) / m, and twice that for arcs: while it is small, the share of the configuration
/// model's edges that are loops or repeats.
double crowding(const DegreeSequence& degrees);

}  // namespace lfrgen
