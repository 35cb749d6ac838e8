#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/support/random.hpp"
#include "core/support/revision.hpp"

namespace lfrgen {

// The configuration model pairs the edge ends at random: a multigraph between ranks, with loops and
// repeated edges. For arcs it shuffles the heads. For large graphs see also tiled_pairing.hpp.

/// Sorts the ends by random keys. With the rewiring that follows it is EM-CM/ES. The ends of edges
/// whose keys tie stay in the order of their ranks, so for those only the first revision takes this
/// way.
EdgeStream configuration_model(const DegreeSequence& degrees, Seed seed, Context context);

/// For a graph that fits the cache, with at most 2^16 nodes.
Buffer<Edge> configuration_model(const DegreeSequence& degrees, Seed seed, Revision revision);

}  // namespace lfrgen
