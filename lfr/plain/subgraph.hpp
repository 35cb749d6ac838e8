#pragma once

#include "core/graph/degree_sequence.hpp"
#include "randomization/method.hpp"
#include "randomization/rewiring/rewirer.hpp"

namespace lfrgen {

/// A random graph on some of a benchmark's nodes: the global graph, or that of a large community.
struct Subgraph {
  const DegreeSequence& degrees;
  /// The node that has each rank.
  std::span<const Node> ids;
  /// The number of nodes in the benchmark.
  Node nodes;
  ForbiddenRule forbidden;
};

struct SubgraphReport {
  Rewired rewired;
  /// Graphs that started from Havel-Hakimi because the configuration model did not converge.
  Count start_fallbacks = 0;

  SubgraphReport& operator+=(const SubgraphReport& other) {
    rewired += other.rewired;
    start_fallbacks += other.start_fallbacks;
    return *this;
  }
};

/// Realises and randomises the graph, and switches its forbidden edges away. The edges, between
/// node ids, go to `out` in any order and from many threads.
SubgraphReport make_subgraph(const Subgraph& graph, const Method& method, Seed seed,
                             EdgeVisitor out, Context context);

std::size_t subgraph_memory(const DegreeSequence& degrees, Node nodes, const Method& method);

}  // namespace lfrgen
