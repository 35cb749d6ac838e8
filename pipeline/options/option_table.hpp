#pragma once

#include <span>
#include <string>
#include <string_view>

// Every command and option, declared once. The parsers of the command line and of configs, the
// help, the manual page and the shell completion are all made from these tables.

namespace lfrgen {

enum Command : unsigned {
  kGenerate = 1,
  kRealize = 2,
  kRandomize = 4,
  kConvert = 8,
  kStats = 16,
  kClassic = 32
};

struct CommandSpec {
  Command command;
  std::string_view name;
  std::string_view arguments;
  /// The option that a word without a dash stands for.
  std::string_view positional;
  std::string_view summary;
  std::string_view examples;
};

struct OptionSpec {
  std::string_view group;
  std::string_view name;
  /// Empty for a switch. Alternatives are separated by `|`.
  std::string_view argument;
  unsigned commands;
  std::string_view help;
  /// Whether a list or a range of values makes a sweep.
  bool sweeps = false;
};

std::span<const CommandSpec> command_table();
std::span<const OptionSpec> option_table();
const CommandSpec& spec_of(Command command);

/// The option of `command` that a config key or API name means: case, `_` for `-` and leading
/// dashes do not matter. Otherwise refuses it, after `where`, with the likeliest spelling.
const OptionSpec& find_option(std::string_view name, Command command, const std::string& where);

}  // namespace lfrgen
