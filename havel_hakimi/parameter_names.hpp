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
  std::string_view macro_mixing = "--macro-mixing";
  std::string_view min_macro_community = "--min-macro-community";
  std::string_view max_macro_community = "--max-macro-community";
  std::string_view weight_mixing = "--weight-mixing";
  std::string_view strength_exponent = "--strength-exponent";
  std::string_view clustering = "--clustering";

  /// Those under which the macro communities are the communities.
  constexpr ParameterNames of_macro_level() const {
    ParameterNames names = *this;
    names.mixing = macro_mixing;
    names.min_community = min_macro_community;
    names.max_community = max_macro_community;
    return names;
  }
};

}  // namespace lfrgen
