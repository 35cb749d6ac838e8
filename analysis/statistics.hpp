#pragma once

#include <optional>

#include "core/graph/edge_stream.hpp"
#include "core/graph/memberships.hpp"

// Each function makes one pass over the edges on all threads. Unless it takes a context, it needs
// memory only for the nodes.

namespace lfrgen {

/// Newman's degree assortativity. It is undefined if all edge ends have one degree.
std::optional<double> assortativity(EdgeList& edges, std::span<const Degree> degrees);
/// The same between the out-degrees of the arcs' tails and the in-degrees of their heads. It is
/// undefined if either are all equal.
std::optional<double> assortativity(EdgeList& arcs, std::span<const Degree> out,
                                    std::span<const Degree> in);

/// The share of the arcs whose reverse is there too, by one sort. Undefined without arcs.
std::optional<double> reciprocity(EdgeList& arcs, Node nodes, Context context);

struct CommunityQuality {
  /// The share of edges whose ends have no community in common.
  double mixing = 0;
  /// Newman's modularity, or Leicht and Newman's for arcs. A node in k communities counts 1/k in
  /// each (Shen, Cheng, Cai, Hu).
  double modularity = 0;
};

/// Undefined without edges. With `in_degrees`, the edges are arcs and `degrees` their out-degrees.
std::optional<CommunityQuality> community_quality(EdgeList& edges, std::span<const Degree> degrees,
                                                  const Memberships& memberships,
                                                  Community communities,
                                                  std::span<const Degree> in_degrees = {});

}  // namespace lfrgen
