#pragma once

#include "randomization/rewiring/tile.hpp"

namespace lfrgen {

/// The quick first pass over a fresh tile of the configuration model, whose nodes are numbered
/// below `nodes` on either side. It switches each loop and each further copy of an edge with a
/// random legal edge, and returns those for which a few tries were not enough. They are still in
/// `edges`. Unlike `rewire_tile` it needs no sort, so the result depends on the order.
std::span<const Edge> simplify(std::span<Edge> edges, Tile tile, Node nodes, Seed seed);

/// The same for a sparse tile without `forbidden` edges that is mixed next. It makes none of those,
/// and saves the set of edges by switching about one legal edge in 60 as well. Returns whether it
/// is sure that the tile is simple.
bool simplify_roughly(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden, Seed seed);

/// Switches a few `forbidden` edges of a tile with random others, where that makes no illegal edge.
/// It returns whether all went. Each try scans the tile, which for a few costs less than a set.
bool switch_away(std::span<const Edge> few, std::span<Edge> edges, Tile tile,
                 const ForbiddenRule& forbidden, Random& random);

}  // namespace lfrgen
