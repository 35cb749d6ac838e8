#pragma once

#include <string>

#include "pipeline/api/lfrgen.hpp"

namespace lfrgen::test {

/// The `index`-th of an endless series of parameter sets: ordinary, tight, overlapping and
/// impossible.
Options random_parameters(std::uint64_t index);

/// The same for the variants.
Options random_variant(std::uint64_t index);
/// A number from the environment, for long runs.
std::uint64_t setting(const char* name, std::uint64_t otherwise);

std::string spelled(const Options& options);

}  // namespace lfrgen::test
