#pragma once

#include "sbm/corrected/block_counts.hpp"

// In a degree-corrected planted partition, each block sends the share of its ends to other blocks
// that the mixing or the two probabilities say.

namespace lfrgen {

BlockCounts expected_planted_counts(const BlockLaws& laws, const BlockSizes& sizes,
                                    const Ports& ports);

/// Whole numbers. A block keeps no more edges than its degrees allow, and sends out no more ends
/// than all others together; the others make up for it. Throws BadDraw.
BlockCounts draw_planted_counts(const BlockLaws& laws, const BlockPlan& plan, Random& random);

}  // namespace lfrgen
