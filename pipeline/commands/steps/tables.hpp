#pragma once

#include "pipeline/run/manifest.hpp"

// A job's result, as people read it.

namespace lfrgen {

/// Requested beside realised figures, and the adjustments, if the manifest has them.
std::string summary_table(const Manifest& manifest);

/// The resolved options as lines of a config, and the expected sizes.
std::string plan_table(const Manifest& manifest);

std::string stats_table(const Figures& figures);

}  // namespace lfrgen
