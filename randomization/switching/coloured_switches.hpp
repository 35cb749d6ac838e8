#pragma once

#include "randomization/method.hpp"

namespace lfrgen {

/// A simple graph whose edges have colours, such as the signs of their weights: a list for each.
using ColouredEdges = std::vector<Buffer<Edge>>;

struct ColourMixing {
  Rounds rounds;
  /// The number of tries that changed the graph.
  Count switches = 0;
};

/// Randomises the graph in memory, so that every node keeps its degree in each colour. The pairs
/// that are no edge count as one more colour, and a switch exchanges two colours along a cycle of
/// four pairs. So a complete graph changes too. The uniform distribution is stationary, but with
/// three colours the switches do not always reach every graph.
///
/// The rounds are the method's, or are chosen as for edge switching. Each list ends sorted.
ColourMixing switch_colours(ColouredEdges& graph, const GraphShape& shape, const Method& method,
                            Seed seed, const Progress& progress);

/// What that takes beside the lists.
std::size_t memory_for_colours(const GraphShape& shape);

}  // namespace lfrgen
