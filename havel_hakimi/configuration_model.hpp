#pragma once

#include "core/graph/degree_sequence.hpp"
#include "randomization/rewiring/rewirer.hpp"

// EM-CM/ES: pair the edge ends at random, then switch loops and repeated edges away. Both functions
// return false if the degrees are too dense for that to converge.

namespace lfrgen {

/// Hands the graph, with ranks for nodes and in any order, to `out`.
bool configuration_model(const DegreeSequence& degrees, Seed seed, EdgeVisitor out,
                         Context context);

/// The same for a small graph, which replaces `edges`.
bool configuration_model(const DegreeSequence& degrees, Seed seed, Buffer<Edge>& edges);

}  // namespace lfrgen
