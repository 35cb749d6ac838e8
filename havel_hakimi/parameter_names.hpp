#pragma once

#include <string_view>

namespace lfrgen {

/// What messages call the parameters, since `classic` has flags of its own for them.
struct ParameterNames {
  std::string_view nodes = "--nodes";
  std::string_view average_degree = "--average-degree";
  std::string_view min_degree = "--min-degree";
  std::string_view max_degree = "--max-degree";
  std::string_view degree_exponent = "--degree-exponent";
  std::string_view mixing = "--mixing";
  std::string_view min_community = "--min-community";
  std::string_view max_community = "--max-community";
  std::string_view overlapping_nodes = "--overlapping-nodes";
  std::string_view memberships = "--memberships";
};

inline constexpr ParameterNames kLongOptions;

}  // namespace lfrgen
