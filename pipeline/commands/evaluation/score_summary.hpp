#pragma once

#include <span>

#include "core/support/figures.hpp"

namespace lfrgen {

/// A line for each method at each point of a sweep, with the mean and the standard deviation of the
/// scores and the time, over its complete rows in a table of scores. Rows are of one point if they
/// agree in these `parameters`. Without `shows_all`, it has only the usual scores.
std::string score_summary(std::span<const Figures> rows, std::span<const std::string> parameters,
                          bool shows_all);

}  // namespace lfrgen
