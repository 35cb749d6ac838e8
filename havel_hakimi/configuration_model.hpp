#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// Pairs the edge ends at random: a multigraph between ranks, with loops and repeated edges. With
/// the rewiring that removes those it is EM-CM/ES.
EdgeStream configuration_model(const DegreeSequence& degrees, Seed seed, Context context);

/// The same edges for a graph that fits the cache.
Buffer<Edge> configuration_model(const DegreeSequence& degrees, Seed seed);

}  // namespace lfrgen
