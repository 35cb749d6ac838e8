#pragma once

#include <string>

#include "pipeline/options/option_table.hpp"

// Texts that are made from the option table.

namespace lfrgen {

std::string general_help();
std::string command_help(const CommandSpec& command);
std::string manual_page();
std::string bash_completion();

}  // namespace lfrgen
