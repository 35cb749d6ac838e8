#pragma once

#include "lfr/communities/obstacles.hpp"

namespace lfrgen {

/// Why a weighted model's typical `degrees` will not get their strengths or their weight mixing.
Obstacle weight_obstacle(const LfrParameters& model, const DegreeSequence& degrees);

}  // namespace lfrgen
