#pragma once

#include "abcd/split.hpp"

namespace lfrgen {

/// About the share of the edges whose ends will share no community. It allows for the background
/// edges that fall inside a community, and for those that stand in for an edge which two
/// communities both make. Both come from a sample of the pairs in each community.
double expected_mixing(const Placed& placed, const NodeDegrees& degrees, const Split& split,
                       const Connection& connection, Seed seed);

}  // namespace lfrgen
