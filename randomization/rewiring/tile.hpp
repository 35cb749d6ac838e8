#pragma once

#include "randomization/rewiring/rewirer.hpp"

namespace lfrgen {

/// How the edges of a tile are stored and may be switched.
enum class Tile {
  /// All edges among one set of nodes, each with its smaller node first.
  kInduced,
  /// All edges between two disjoint sets, each with its node from the first set first.
  kBipartite
};

/// Switches illegal edges away inside a tile, and appends those that remain to `illegal`.
/// It gives up after about `effort` tries without progress. Returns the number of switches.
Count rewire_tile(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden, Count effort,
                  Seed seed, Buffer<Edge>& illegal);

}  // namespace lfrgen
