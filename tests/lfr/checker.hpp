#pragma once

#include <optional>
#include <string>

#include "pipeline/api/lfrgen.hpp"

namespace lfrgen::test {

/// A benchmark in memory.
struct Made {
  std::vector<NodePair> edges;
  Report report;
};

Made make_benchmark(const Options& options);

/// How a benchmark departs from the options in its manifest, or from its own figures there, if it
/// does. It is measured from the edges and the memberships alone.
std::optional<std::string> fault_of(const Made& made);

/// The `index`-th of an endless series of parameter sets: ordinary, tight, overlapping and
/// impossible.
Options random_parameters(std::uint64_t index);

std::string spelled(const Options& options);

}  // namespace lfrgen::test
