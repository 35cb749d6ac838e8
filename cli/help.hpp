#pragma once

#include <string>

#include "pipeline/commands/command.hpp"

// Texts that are made from the catalog of commands.

namespace lfrgen {

std::string general_help();
std::string command_help(const Command& command);
std::string manual_page();
std::string bash_completion();

}  // namespace lfrgen
