#pragma once

#include "analysis/statistics.hpp"
#include "core/graph/weights.hpp"
#include "core/support/figures.hpp"

// Each function makes one pass in the edges' order, so that its sums do not depend on the threads.

namespace lfrgen {

/// A graph with a weight for each edge, in the same order.
struct WeightedEdges {
  EdgeList& edges;
  WordList& weights;
};

/// The sums of the weights at each node.
struct Strengths {
  Strengths(WeightedEdges graph, const GraphShape& shape, const Progress& progress);
  static std::size_t memory_for(const GraphShape& shape) {
    return (has_arcs(shape.kind) ? 2 : 1) * sizeof(Weight) * shape.nodes;
  }

  /// With arcs these are of the out-arcs, and only then are there others.
  Buffer<Weight> out;
  Buffer<Weight> in;
  Weight total = 0;
  Weight lightest = 0;
  Weight heaviest = 0;
};

/// The extreme and mean weights and strengths, under names like those of the degrees.
Figures figures_of(const Strengths& strengths, const GraphShape& shape);

/// With weights in place of numbers of edges. Undefined unless they add up to more than 0.
std::optional<CommunityQuality> community_quality(WeightedEdges graph, const Strengths& strengths,
                                                  const Memberships& memberships,
                                                  Community communities, const Progress& progress);

}  // namespace lfrgen
