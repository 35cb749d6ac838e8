#pragma once

#include "randomization/rewiring/tile.hpp"

namespace lfrgen {

/// Tries about `rounds` random switches for each edge of a tile, and returns how many it made. None
/// makes an illegal edge, and each is as likely as its reverse, so all legal tiles become equally
/// likely. It takes 16 bytes an edge.
Count settle_tile(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden, double rounds,
                  Random& random);

}  // namespace lfrgen
