#include "pipeline/stages/trades.hpp"

#include "core/graph/invariants.hpp"

namespace lfrgen {

const Randomizer* TradesStage::randomizer_for(const Subgraph& subgraph) const {
  if (subgraph.degrees->edges() < 2 || (method_.rounds == 0 && !subgraph.own_trades))
    return nullptr;
  return subgraph.in_cache ? method_.algorithm->in_cache : method_.algorithm;
}

Chain TradesStage::chain_of(const Subgraph& subgraph) const {
  return {subgraph.degrees, method_.trades, method_.rounds, subgraph.seeds.trades,
          subgraph.own_trades};
}

std::size_t TradesStage::least_memory(const Subgraph& subgraph) const {
  const Randomizer* const randomizer = randomizer_for(subgraph);
  return randomizer != nullptr ? randomizer->least_memory(chain_of(subgraph)) : 0;
}

EdgeStream TradesStage::run(const Subgraph& subgraph, StartedGraph start, Context context) const {
  EdgeStream edges = std::move(start.edges);
  if (const Randomizer* randomizer = randomizer_for(subgraph))
    edges = randomizer->run(chain_of(subgraph), std::move(edges), context.without(start.held));
  if (subgraph.ids) edges = relabelled(std::move(edges), subgraph.ids);
  return promised(std::move(edges), {*subgraph.degrees, subgraph.ids});
}

}  // namespace lfrgen
