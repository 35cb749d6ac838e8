#pragma once

#include "sbm/corrected/stars.hpp"

namespace lfrgen {

/// The layer of the stars, and the one that follows it and joins their leaving ends: one global
/// graph if the counts are open, and otherwise a bipartite graph for each cell.
Layers star_layers(Stars stars, std::shared_ptr<const Memberships> memberships,
                   const Connection& connection, const DegreeLaw& law, Seed seed);

/// The second of those, for the budget.
Outline::OfLayer outline_between(const DegreeLaw& law, const DegreeSequence& typical,
                                 const BlockSizes& sizes, const BlockCounts& counts, Count edges);

}  // namespace lfrgen
