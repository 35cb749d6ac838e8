#pragma once

#include "model/subgraph.hpp"
#include "randomization/relaxation.hpp"

namespace lfrgen {

/// A large subgraph that needs no trades.
struct MixedGraph {
  /// Between ids. They may be made only as they are drained.
  EdgeStream edges;
  /// It is complete once they are.
  std::shared_ptr<const Rewired> rewired;
  /// Of all passes together.
  std::uint32_t rounds;
};

/// The configuration model, whose tiles are mixed while they are in the cache, without any edge
/// that the subgraph's rule forbids. Passes over other tiles follow if the degrees call for them.
/// Unless it `switches`, only the illegal edges are switched away.
/// It gives nothing if illegal edges stay for good. Stored edges keep the share `held`.
std::optional<MixedGraph> mixed_in_tiles(const Subgraph& subgraph, const Relaxation& relaxation,
                                         bool switches, Context work, std::size_t held);

}  // namespace lfrgen
