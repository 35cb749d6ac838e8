#pragma once

#include "core/options/option.hpp"
#include "core/support/api_types.hpp"

namespace lfrgen {

/// The words after the command's name. One without a dash is the value of the option `positional`.
Options parse_command_line(const std::vector<std::string>& words, const OptionTable& table,
                           std::string_view positional);

/// A command's options under their headings, for `--help`.
std::string describe_options(const OptionTable& table);

}  // namespace lfrgen
