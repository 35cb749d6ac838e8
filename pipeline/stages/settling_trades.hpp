#pragma once

#include "model/subgraph.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

/// Settles a subgraph in memory by the engine of `rounds`, for hubs that global switches would take
/// long to mix. The edges are between ids, and none is `illegal` before or after.
void settle_by_trades(std::span<Edge> edges, const Subgraph& subgraph, const ForbiddenRule& illegal,
                      Rounds rounds, const Progress& progress);

}  // namespace lfrgen
