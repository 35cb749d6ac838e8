#pragma once

#include "model/planted/planting.hpp"

namespace lfrgen {

/// Tests necessary conditions on communities for typical `degrees`. All bounds are set.
Obstacle community_obstacle(const Planting& model, const DegreeSequence& degrees);

}  // namespace lfrgen
