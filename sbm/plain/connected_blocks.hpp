#pragma once

#include "model/planted/seating.hpp"
#include "sbm/block_truth.hpp"

namespace lfrgen {

/// Gives each node the edges that the connection asks for, by moving random ends inside its block
/// from nodes that can spare them. Then some graph with the block's degrees has that connection.
/// `internal` are the degrees of a simple graph inside each block. Adds to the ends that were
/// `moved`, and throws BadDraw if a block has too few edges.
Seating connectable_blocks(DegreeTable internal, const BlockSizes& sizes, const BlockLaws& laws,
                           Seed seed, Count& moved);

}  // namespace lfrgen
