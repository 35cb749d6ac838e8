#pragma once

#include "core/options/spelling.hpp"
#include "core/support/api_types.hpp"

namespace lfrgen {

/// What the original generator's flags stand for.
struct ClassicFlags {
  /// Those of `generate`.
  Options options;
  /// It names the flags.
  Spelling spelling;
  /// Those that `-f` named.
  std::vector<std::string> files;
  bool has_negative_size_exponent;
};

/// With `is_hierarchical` they have to be the flags of that program.
ClassicFlags parse_classic_flags(const std::vector<std::string>& words,
                                 bool is_hierarchical = false);

std::string describe_classic_flags();

}  // namespace lfrgen
