#pragma once

#include <span>
#include <string_view>

namespace lfrgen {

enum Command : unsigned {
  kGenerate = 1,
  kRealize = 2,
  kRandomize = 4,
  kConvert = 8,
  kStats = 16,
  kClassic = 32,
  kFit = 64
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

std::span<const CommandSpec> command_table();
const CommandSpec& spec_of(Command command);

}  // namespace lfrgen
