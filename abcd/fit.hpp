#pragma once

#include "abcd/abcd_laws.hpp"

namespace lfrgen {

/// Laws near those `measured` on a real network, for whose model `runs` holds.
/// The measured ones have a mean degree, all bounds and a mixing, and the result has the noise
/// that comes nearest to that under this seed, with the mixing that it gives. To get there, it
/// widens the sizes first, and then lowers the largest degree.
AbcdLaws runnable_near(AbcdLaws measured, Seed seed, const Progress& progress,
                       FunctionRef<bool(const Model&)> runs);

/// Comments for the config.
std::string remark_on_noise(const AbcdLaws& fitted, double measured);

/// As the options of a config.
Figures options_of(const AbcdLaws& laws);

}  // namespace lfrgen
