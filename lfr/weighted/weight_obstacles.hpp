#pragma once

#include "model/options/finishers.hpp"
#include "model/planted/planting.hpp"

namespace lfrgen {

/// Why a weighted model's typical `degrees` will not get their strengths or their weight mixing,
/// with a margin of the factor `caution`.
Obstacle weight_obstacle(const Planting& model, const WeightLaw& weights,
                         const DegreeSequence& degrees, double caution);

}  // namespace lfrgen
