#pragma once

#include "core/options/option.hpp"
#include "core/options/setting.hpp"
#include "core/support/api_types.hpp"

namespace lfrgen {

/// A job's options on top of its config. It notes the files that they name for reading, and reads
/// the lists of numbers among them.
Settings read_settings(const Options& options, const OptionTable& table, Spelling spelling = {});

}  // namespace lfrgen
