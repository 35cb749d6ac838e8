#pragma once

#include "sbm/corrected/block_counts.hpp"

namespace lfrgen {

/// Some simple graph with a plan's degrees and counts. It matches the edge ends of each cell at
/// random, and removes loops and repeated edges by exchanging ends within a block. No efficient way
/// is known that always succeeds, so it throws BadDraw after a bounded effort.
Buffer<Edge> matched_graph(const BlockPlan& plan, Seed seed, const Progress& progress);

/// What that takes at its peak, with the result.
std::size_t memory_for_matching(Count edges);

}  // namespace lfrgen
