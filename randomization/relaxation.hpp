#pragma once

#include "core/graph/degree_sequence.hpp"

// Estimates, from graphical degrees with at least one edge, of the rounds in which a chain forgets
// all but 1/e of its start. They are upper envelopes of measurements, and no bounds.
// docs/algorithms.md has the reasoning, and the experiment `calibration` tests them.

namespace lfrgen {

/// For balanced rounds.
double relaxation_of_balanced(const DegreeSequence& degrees);
/// For global or uniform trades.
double relaxation_of_pairs(const DegreeSequence& degrees);
double relaxation_of_switching(const DegreeSequence& degrees);

/// The share of pairs that are edges, among the nodes that have any.
double density_of(const DegreeSequence& degrees);
/// ν, the mean number of further edges at the end of an edge.
double excess_degree(const DegreeSequence& degrees);
/// (ν²/4 + ν/2) / m: while it is small, the share of the configuration model's edges that are loops
/// or repeats.
double crowding(const DegreeSequence& degrees);

}  // namespace lfrgen
