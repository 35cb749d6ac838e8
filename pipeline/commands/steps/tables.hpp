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

/// The names of the figures of all rows. A new one goes behind the one that it follows in its row.
std::vector<std::string> columns_of(std::span<const Figures> rows);
/// With those columns, and empty cells for what a row lacks.
std::string csv_table(std::span<const Figures> rows);
/// The same line by line, with the columns that have these `names`.
std::string csv_headings(std::span<const std::string> names);
std::string csv_line(std::span<const std::string> names, const Figures& row);

}  // namespace lfrgen
