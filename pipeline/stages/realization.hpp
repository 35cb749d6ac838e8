#pragma once

#include "pipeline/stages/trades.hpp"

namespace lfrgen {

/// The start and the trades, which work in one share.
struct Realization {
  explicit Realization(const Method& method) : start(method), trades(method) {}

  std::size_t least_memory(const Subgraph& subgraph) const {
    return start.least_memory(subgraph, trades.least_memory(subgraph));
  }
  StartedGraph begin(const Subgraph& subgraph, Context context) const {
    StartedGraph graph = start.run(subgraph, trades.least_memory(subgraph), context);
    if (graph.engine == nullptr)
      graph.engine = trades.randomizer_for(subgraph, graph.chosen.most_rounds);
    if (graph.engine != nullptr) graph.chosen.add_engine(*graph.engine);
    return graph;
  }
  /// Both, for a caller that does not ask which start it got.
  EdgeStream run(const Subgraph& subgraph, Context context) const {
    return trades.run(subgraph, begin(subgraph, context), context);
  }

  StartStage start;
  TradesStage trades;
};

}  // namespace lfrgen
