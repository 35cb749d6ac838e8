#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/support/assertions.hpp"

namespace lfrgen {

/// What a stage promises of the stream that it returns. Every edge has its smaller node first,
/// and every arc its tail.
struct Promise {
  /// Each node keeps its degree.
  const DegreeSequence& degrees;
  /// The node that has each rank, unless the edges are between ranks.
  NodeMap ids = nullptr;
  /// No loops, and no edge twice.
  bool simple = true;
  bool sorted = false;
};

/// The same edges. When the last has passed, a broken promise throws. It copies the graph.
EdgeStream checked(EdgeStream edges, const Promise& promise);

/// `checked` in the heavy tier of assertions. The cheap tier counts the edges. One process of many
/// has too few to tell.
inline EdgeStream promised(EdgeStream edges, const Promise& promise,
                           const Team& team = Team::alone()) {
  if (!team.is_alone()) return edges;
  LFRGEN_ASSERT(edges.size() == promise.degrees.edges());
  if (kHeavyAssertions) return checked(std::move(edges), promise);
  return edges;
}

}  // namespace lfrgen
