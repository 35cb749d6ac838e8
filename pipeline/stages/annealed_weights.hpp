#pragma once

#include "analysis/strengths.hpp"
#include "pipeline/stages/finisher.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

/// Whether some of the weights are negative, and others are not.
bool has_both_signs(WordList& weights);

/// For a null model of `input`, which has to outlive it: deals its weights out so that each node
/// nearly keeps its strength. It works in memory.
///
/// If the weights have both signs, a node keeps its degree and nearly its strength in each sign.
/// A random graph with the right degrees can seldom be given such signs, so the stage then puts
/// edges of its own in place of the model's. The `method` gives their rounds and whether they have
/// to be connected, and has no blocks.
std::shared_ptr<const Finisher> annealed_weights(WeightedEdges input, WeightRange range,
                                                 const Method& method);

}  // namespace lfrgen
