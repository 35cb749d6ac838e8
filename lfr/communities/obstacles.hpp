#pragma once

#include "model/planted/planting.hpp"

namespace lfrgen {

/// Why no benchmark has some parameters, if there is a reason.
using Obstacle = std::optional<std::string>;

/// Tests necessary conditions on communities for typical `degrees`. All bounds are set.
Obstacle community_obstacle(const LfrParameters& model, const DegreeSequence& degrees);

/// The external degrees that rounding gives for these degrees, on average.
DegreeSequence typical_external_degrees(const DegreeSequence& degrees, const Mixing& mixing);

}  // namespace lfrgen
