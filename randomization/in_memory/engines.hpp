#pragma once

#include "randomization/randomizer.hpp"
#include "randomization/relaxation.hpp"

// The engines for a graph that one thread holds in memory. Only the first takes arcs. Their
// results depend on the order of the edges.

namespace lfrgen {

/// A round is a global switch.
extern const Randomizer kGlobalSwitching;
/// A round is a pass of trades over all nodes.
extern const Randomizer kBitCurveball;
/// A round is three global switches, and three passes of trades over the hubs.
extern const Randomizer kHubCurveball;

/// How many nodes trade in kHubCurveball.
Node hubs_of(const Relaxation& relaxation);

/// Runs one of the three on edges that are in memory already.
void mix_in_place(const Randomizer& engine, const Chain& chain, std::span<Edge> edges,
                  const Progress& progress);

// These limits are part of what a seed means.
inline constexpr Node kMostNodesInMatrix = 2048;
inline constexpr Node kMostNodesInMemory = 1U << 17;
inline constexpr Count kMostEdgesInMemory = 1U << 22;
inline constexpr Node kNodesAHubEdge = 8;

/// Whether every node gets a row of bits.
constexpr bool has_bit_matrix(Node nodes, Count edges) {
  return nodes <= kMostNodesInMatrix && Count{nodes} * nodes <= 1024 * edges;
}

/// Whether a graph that is too large for the cache is mixed in memory all the same. Its hubs would
/// make any other engine slow, which a hub of an eighth of the nodes is the sign of.
constexpr bool needs_bit_rows(Node nodes, Count edges, Degree largest) {
  return largest > 0 && nodes <= kMostNodesInMemory && edges <= kMostEdgesInMemory &&
         Count{largest} * kNodesAHubEdge >= nodes;
}

/// What any of the three takes for a graph of up to this size, with its edges.
std::size_t memory_for_bit_rows(Node nodes, Count edges);

}  // namespace lfrgen
