#pragma once

#include "lfr/communities/overlapping_nodes.hpp"

namespace lfrgen {

struct ExternalDegrees {
  Buffer<Degree> by_node;
  Count ends = 0;
  /// What the model asks for. Nodes that can be rounded only one way keep `ends` from it.
  Count wanted_ends = 0;
};

/// Systematic rounding of μ d: each node is rounded up with the right probability, and the sum is
/// exact.
ExternalDegrees round_degrees(const Planting& model, std::span<const Degree> degrees,
                              const OverlappingNodes& overlapping, Seed seed);

}  // namespace lfrgen
