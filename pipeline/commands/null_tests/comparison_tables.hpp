#pragma once

#include <span>

#include "pipeline/run/manifest.hpp"

// The result of `significance` as text. Both have a line for each value of each statistic.

namespace lfrgen {

/// For people. Unless it `shows_all`, it has only some points of a long curve.
std::string comparison_table(std::span<const Comparisons> all, bool shows_all);

std::string comparison_csv(std::span<const Comparisons> all);

}  // namespace lfrgen
