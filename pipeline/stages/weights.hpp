#pragma once

#include "analysis/strengths.hpp"
#include "model/planted/planting.hpp"
#include "pipeline/stages/finisher.hpp"

// The stages that give a graph its weights.

namespace lfrgen {

/// Those of the weighted benchmark.
std::shared_ptr<const Finisher> planted_weights(const LfrParameters& model);

// For a null model of `input`, which has to outlive them.

/// Deals its weights out at random.
std::shared_ptr<const Finisher> shuffled_weights(WeightedEdges input, WeightRange range);
/// Fits weights that give each node its strength, or for arcs both its strengths, as far as the new
/// edges allow. The input's are positive.
std::shared_ptr<const Finisher> weights_with_strengths(WeightedEdges input);

}  // namespace lfrgen
