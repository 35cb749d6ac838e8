#pragma once

#include "core/graph/edge_stream.hpp"

namespace lfrgen {

struct Triangles {
  Count count = 0;
  /// The mean local clustering coefficient of the nodes that have two neighbours or more.
  double clustering = 0;
  /// That of all nodes, if the others have 0.
  double average_clustering = 0;
  /// The share of paths of two edges that are closed.
  double transitivity = 0;
};

/// Counts on all threads, in O(m^1.5) time: each edge points to its end of higher degree. It scans
/// the edges once for each part of them that fits the share, at 4 bytes an edge. The sums are of
/// integers, so they do not depend on that. The edges may come in any order.
Triangles count_triangles(EdgeStream edges, std::span<const Degree> degrees, Context context);

/// The least share, with which it takes up to a hundred scans.
std::size_t triangle_memory(Node nodes, Count edges);

}  // namespace lfrgen
