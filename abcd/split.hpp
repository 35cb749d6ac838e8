#pragma once

#include "abcd/placement.hpp"

namespace lfrgen {

/// Each node's edges in the background graph. Its others are in the seating.
struct Split {
  double noise = 0;
  Buffer<Degree> background;
  /// Roundings that went the other way, to make a community's sum even.
  Count flipped_roundings = 0;
  /// Internal ends that no simple graph could hold, and so went to the background.
  Count externalised_ends = 0;
  /// Background ends that a community took for its connection.
  Count internalised_ends = 0;
};

/// Gives the background the share `noise` of each member's degree, rounded at random, and its
/// communities equal parts of the rest. Then each community's degrees are made graphical, and fit
/// for the connection. Throws BadDraw.
Split split_degrees(Placed& placed, const NodeDegrees& degrees, double noise, const Planting& model,
                    Seed seed, const Progress& progress);

}  // namespace lfrgen
