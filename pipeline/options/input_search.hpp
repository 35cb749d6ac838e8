#pragma once

#include "pipeline/options/config.hpp"

namespace lfrgen {

/// The path of the input that an entry of a config or manifest names. If none is found, it is the
/// entry's own text, which the reader then refuses.
std::string find_input(const Config& config, const Config::Entry& entry);

}  // namespace lfrgen
