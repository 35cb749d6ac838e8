#pragma once

#include "core/options/arguments.hpp"
#include "havel_hakimi/node_degrees.hpp"

// The options that say where degrees come from.

namespace lfrgen {

/// DegreeLaw: its number of nodes and its mean, and all the rest.
extern const OptionGroup kGraphSizeOptions;
extern const OptionGroup kDegreeLawOptions;

struct Direction {
  /// Set if the degrees are drawn, and are in-degrees.
  std::optional<OutDegreeRule> out_degrees;
};

/// KindChoice and Direction, for a model that can be directed.
extern const OptionGroup kDirectionOptions;

/// Gives the law the number of nodes that `lists` have, and refuses another in --nodes.
void take_listed_nodes(Arguments& arguments, Node listed, std::string_view lists);
/// Refuses a field that the user set to less than 2.
void reject_below_two(const Arguments& arguments, const Node& field);

}  // namespace lfrgen
