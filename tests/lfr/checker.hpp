#pragma once

#include <optional>
#include <string>

#include "pipeline/api/lfrgen.hpp"

namespace lfrgen::test {

/// A benchmark in memory.
struct Made {
  std::vector<NodePair> edges;
  Report report;
  std::vector<double> weights;
  std::vector<std::uint32_t> macro_communities;
  std::string warnings;
  /// Those of the option "degrees", if it is a list.
  std::vector<std::uint32_t> given_degrees;

  bool operator==(const Made& other) const;
};

Made make_benchmark(const Options& options);
/// The message with which `options` are refused, or an empty one.
std::string refusal_of(const Options& options);
/// The least budget, by the advice on a smaller one.
std::string least_memory(Options options);

/// How a benchmark departs from the options in its manifest, or from its own figures there, if it
/// does. It is measured from the edges and the memberships alone.
std::optional<std::string> fault_of(const Made& made);

}  // namespace lfrgen::test
