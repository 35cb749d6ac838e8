#pragma once

#include <optional>

#include "core/graph/edge_stream.hpp"
#include "core/graph/memberships.hpp"

// Each function makes one pass over the edges on all threads, and needs memory only for the nodes.

namespace lfrgen {

/// Newman's degree assortativity. It is undefined if all edge ends have one degree.
std::optional<double> assortativity(EdgeList& edges, std::span<const Degree> degrees);

struct CommunityQuality {
  /// The share of edges whose ends have no community in common.
  double mixing = 0;
  /// Newman's modularity. A node in k communities counts 1/k in each (Shen, Cheng, Cai, Hu).
  double modularity = 0;
};

/// Undefined without edges.
std::optional<CommunityQuality> community_quality(EdgeList& edges, std::span<const Degree> degrees,
                                                  const Memberships& memberships,
                                                  Community communities);

}  // namespace lfrgen
