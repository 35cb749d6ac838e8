#pragma once

#include "model/planted/planting.hpp"

namespace lfrgen {

/// Tests necessary conditions on communities for typical `degrees`. All bounds are set.
Obstacle community_obstacle(const Planting& model, const DegreeSequence& degrees);

/// The external degrees that rounding gives for these degrees, on average.
DegreeSequence typical_external_degrees(const DegreeSequence& degrees, const Mixing& mixing);

}  // namespace lfrgen
