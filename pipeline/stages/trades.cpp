#include "pipeline/stages/trades.hpp"

#include "core/graph/invariants.hpp"

namespace lfrgen {

const Randomizer* TradesStage::randomizer_for(const Subgraph& subgraph,
                                              std::uint32_t rounds) const {
  if (subgraph.degrees->edges() < 2 || (rounds == 0 && !subgraph.own_trades)) return nullptr;
  return subgraph.in_cache ? method_.algorithm->in_cache : method_.algorithm;
}

Chain TradesStage::chain_of(const Subgraph& subgraph, std::uint32_t rounds) const {
  return {subgraph.degrees, method_.trades, rounds, subgraph.seeds.trades, subgraph.own_trades};
}

std::size_t TradesStage::least_memory(const Subgraph& subgraph) const {
  // In the cache the rounds take no memory. Elsewhere a start that is not paired needs the most.
  const std::uint32_t rounds = subgraph.in_cache
                                   ? method_.rounds.value_or(1)
                                   : method_.rounds_for(*subgraph.degrees, false).count;
  const Randomizer* const randomizer = randomizer_for(subgraph, rounds);
  return randomizer != nullptr ? randomizer->least_memory(chain_of(subgraph, rounds)) : 0;
}

EdgeStream TradesStage::run(const Subgraph& subgraph, StartedGraph start, Context context) const {
  const std::uint32_t rounds = start.chosen.most_rounds;
  context.progress.expect(subgraph.degrees->ends() * rounds -
                          least_work(subgraph.degrees->edges()));
  EdgeStream edges = std::move(start.edges);
  if (const Randomizer* randomizer = randomizer_for(subgraph, rounds))
    edges =
        randomizer->run(chain_of(subgraph, rounds), std::move(edges), context.without(start.held));
  if (subgraph.ids) edges = relabelled(std::move(edges), subgraph.ids);
  return promised(std::move(edges), {*subgraph.degrees, subgraph.ids});
}

}  // namespace lfrgen
