#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// Havel-Hakimi for arcs: streams a simple graph with the given out- and in-degrees, which must
/// have one, as arcs between ranks. Those of one tail follow each other.
///
/// Each tail takes the other nodes that lack most in-arcs, and among equal ones those that lack
/// most out-arcs. The tails go from the last rank to the first, so the latter are always the first
/// ranks. Time and memory depend on runs of consecutive ranks, and not on the nodes in them.
EdgeStream kleitman_wang(const DegreeSequence& degrees);

}  // namespace lfrgen
