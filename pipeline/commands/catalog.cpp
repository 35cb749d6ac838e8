#include "pipeline/commands/catalog.hpp"

#include <array>

#include "core/support/error_text.hpp"
#include "pipeline/commands/command.hpp"

// A new command or model is one line here, which names the descriptor that its own file defines.

// clang-format off
#define LFRGEN_FOR_EACH_COMMAND(X) \
  X(kGenerate) \
  X(kRealize) \
  X(kRandomize) \
  X(kSignificance) \
  X(kBackbone) \
  X(kConvert) \
  X(kStats) \
  X(kFit) \
  X(kScore) \
  X(kEvaluate) \
  X(kClassic) \
  /* end of commands */

#define LFRGEN_FOR_EACH_MODEL(X) \
  X(kPlainLfr) \
  X(kDirectedLfr) \
  X(kLfrOnGivenCommunities) \
  X(kLfrReplica) \
  X(kHierarchicalLfr) \
  X(kAbcd) \
  X(kPlainSbm) \
  X(kCorrectedSbm) \
  X(kSbmOnGivenDegrees) \
  /* end of models */
// clang-format on

#define LFRGEN_DECLARE_COMMAND(NAME) extern const Command NAME;
#define LFRGEN_DECLARE_MODEL(NAME) extern const ModelDescriptor NAME;
#define LFRGEN_ADDRESS(NAME) &NAME,

namespace lfrgen {

LFRGEN_FOR_EACH_COMMAND(LFRGEN_DECLARE_COMMAND)
LFRGEN_FOR_EACH_MODEL(LFRGEN_DECLARE_MODEL)

std::span<const Command* const> all_commands() {
  static constexpr std::array kAll{LFRGEN_FOR_EACH_COMMAND(LFRGEN_ADDRESS)};
  return kAll;
}

std::span<const ModelDescriptor* const> all_models() {
  static constexpr std::array kAll{LFRGEN_FOR_EACH_MODEL(LFRGEN_ADDRESS)};
  return kAll;
}

const Command& command_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Command* command : all_commands()) {
    if (command->name == name) return *command;
    names.push_back(command->name);
  }
  refuse("{} is not a command. Use {}; see 'lfrgen --help'", excerpt(name), listed(names, "or"));
}

}  // namespace lfrgen
