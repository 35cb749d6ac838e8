#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/support/random.hpp"
#include "core/support/revision.hpp"

namespace lfrgen {

/// The number of different keys by which edge ends are sorted.
inline constexpr Count kEndKeys = Count{1} << 31;

/// Pairs the edge ends at random: a multigraph between ranks, with loops and repeated edges. With
/// the rewiring that removes those it is EM-CM/ES. Ends are sorted by one of `keys` random keys,
/// and those that tie are shuffled in memory.
EdgeStream configuration_model(const DegreeSequence& degrees, Seed seed, Revision revision,
                               Context context, Count keys = kEndKeys);

/// The same distribution for a graph that fits the cache.
Buffer<Edge> configuration_model(const DegreeSequence& degrees, Seed seed, Revision revision);

}  // namespace lfrgen
