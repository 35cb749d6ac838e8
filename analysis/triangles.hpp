#pragma once

#include "core/graph/edge_stream.hpp"

namespace lfrgen {

struct Triangles {
  Count count = 0;
  /// The mean local clustering coefficient of the nodes that have two neighbours or more.
  double clustering = 0;
  /// The share of paths of two edges that are closed.
  double transitivity = 0;
};

/// Counts in memory, on all threads, in O(m^1.5) time: each edge points to its end of higher
/// degree.
Triangles count_triangles(EdgeList& edges, std::span<const Degree> degrees,
                          const Progress& progress);

std::size_t triangle_memory(Node nodes, Count edges);

}  // namespace lfrgen
