#pragma once

#include "analysis/strengths.hpp"
#include "model/options/finishers.hpp"
#include "pipeline/stages/finisher.hpp"

// The stages that give a graph its weights.

namespace lfrgen {

/// Those of the weighted benchmark. Advice brings the weight mixing nearer to `mu`, if that is
/// known.
std::shared_ptr<const Finisher> planted_weights(const WeightLaw& law, std::optional<double> mu,
                                                Spelling names);

// For a null model of `input`, which has to outlive them.

/// Deals its weights out at random.
std::shared_ptr<const Finisher> shuffled_weights(WeightedEdges input, WeightRange range);
/// Fits weights that give each node its strength, or for arcs both its strengths, as far as the new
/// edges allow. The input's are positive.
std::shared_ptr<const Finisher> weights_with_strengths(WeightedEdges input);

}  // namespace lfrgen
