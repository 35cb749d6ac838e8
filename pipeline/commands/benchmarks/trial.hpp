#pragma once

#include "model/planted/planting.hpp"
#include "pipeline/run/run.hpp"

namespace lfrgen {

inline constexpr Count kTrialSeed = 1;

/// Parameters near `wanted` whose benchmark has been made under that seed, since the checks know
/// only necessary conditions. A small one has been made under other seeds too.
Planting tried_near(const Planting& wanted, Run& run);

}  // namespace lfrgen
