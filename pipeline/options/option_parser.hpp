#pragma once

#include <vector>

#include "core/support/api_types.hpp"
#include "pipeline/options/option_table.hpp"

namespace lfrgen {

/// The words after the command's name.
Options parse_command_line(const std::vector<std::string>& words, Command command);

/// One setting from a file.
struct ConfigEntry {
  const OptionSpec* option;
  std::string text;
  /// "FILE, line N: ", for messages.
  std::string where;
};

/// An INI file, or the options in a manifest that decide its graph.
struct Config {
  std::vector<ConfigEntry> entries;
  bool is_manifest = false;
  Figures hashes{};
};

Config read_config(const std::string& path, Command command);

/// A command's options, group by group, for `--help`.
std::string describe_options(Command command);

}  // namespace lfrgen
