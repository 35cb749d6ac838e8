#pragma once

#include <span>
#include <string_view>

namespace lfrgen {

struct Command;
struct ModelDescriptor;

/// In the order of the help.
std::span<const Command* const> all_commands();
/// Refuses a name that no command has.
const Command& command_named(std::string_view name);

/// The first is of the default family.
std::span<const ModelDescriptor* const> all_models();

}  // namespace lfrgen
