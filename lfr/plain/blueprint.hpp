#pragma once

#include "lfr/communities/assignment.hpp"
#include "lfr/plain/subgraph.hpp"

namespace lfrgen {

/// Everything about a benchmark but its edges: the communities, and the degrees of the graphs that
/// are to be made inside and between them. Those degrees are graphical.
struct Blueprint {
  /// Throws BadDraw.
  Blueprint(const LfrParameters& model, const NodeDegrees& degrees, CommunitySizes sizes, Seed seed,
            const Progress& progress);

  /// The most bytes that one holds at any time.
  static std::size_t memory_for(const LfrParameters& model);

  /// The graph of the external edges, in which no edge may join two nodes that share a community.
  Subgraph global_graph() const;

  Assignment assignment;
  MixingQuality quality;
  DegreeSequence external_degrees;
  /// The node that has each rank in `external_degrees`.
  Buffer<Node> external_nodes;
  Memberships memberships;
};

}  // namespace lfrgen
