#pragma once

#include <string>

// A job's JSON, as people read it.

namespace lfrgen {

/// Requested beside realised figures, and the adjustments, if the manifest has them.
std::string summary_table(const std::string& manifest);

/// The resolved options as lines of a config, and the expected sizes.
std::string plan_table(const std::string& manifest);

std::string stats_table(const std::string& figures);

}  // namespace lfrgen
