#pragma once

#include "sbm/corrected/block_counts.hpp"

// Turns the proportions of a matrix into counts that fit the blocks' sums of degrees.

namespace lfrgen {

/// Gives each port a factor, and multiplies each cell by those of its two, so that each port's
/// cells add up to its ends (Sinkhorn and Knopp). Where the zeros forbid that, it comes near.
void scale_to_ends(std::span<Cell> cells, const Ports& ports);

/// Scales the plan's cells and makes them whole numbers, as near to each port's ends as their zeros
/// allow. Throws BadDraw.
void round_to_ends(BlockPlan& plan, Random& random, const Progress& progress);

/// Removes the differences that are left: drawn degrees change places between blocks, and a block's
/// out-degrees are scaled to its row. Throws BadDraw.
void fit_degrees_to_counts(BlockPlan& plan, const DegreeLaw& law, Random& random);

}  // namespace lfrgen
