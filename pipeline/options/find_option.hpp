#pragma once

#include "core/options/option.hpp"

namespace lfrgen {

/// The option that a config key or API name means: case, `_` for `-` and leading dashes do not
/// matter. Otherwise refuses it, after `where`, with the likeliest spelling.
const Option& find_option(std::string_view name, const OptionTable& table,
                          const std::string& where);

}  // namespace lfrgen
