#pragma once

#include "pipeline/commands/command.hpp"

// A job's result, as people read it.

namespace lfrgen {

/// That of a job which has made something. Its summary has requested beside realised figures, and
/// the adjustments, if the manifest has them.
Result result_of(const Manifest& manifest);

/// The resolved options as lines of a config, and the expected sizes.
std::string plan_table(const Manifest& manifest);

std::string stats_table(const Figures& figures);

}  // namespace lfrgen
