#pragma once

#include "randomization/rewiring/tile.hpp"

namespace lfrgen {

/// The work grows with the third power of the edges.
inline constexpr Count kMostEdgesForExcursions = 64;

/// Settles a small legal graph where forbidden edges may block every single switch.
///
/// An *excursion* is a run of switches that make one illegal edge, pass it on, and remove it. Any
/// two legal graphs differ by alternating cycles, along which it can go, and each is as likely as
/// its reverse. So all legal graphs are reached, and become equally likely.
void settle_by_excursions(std::span<Edge> edges, Tile tile, const ForbiddenRule& forbidden,
                          Seed seed);

}  // namespace lfrgen
