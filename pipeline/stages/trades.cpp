#include "pipeline/stages/trades.hpp"

#include "core/graph/invariants.hpp"

namespace lfrgen {

const Randomizer* TradesStage::randomizer_for(const Subgraph& subgraph,
                                              std::uint32_t rounds) const {
  if (!can_change(*subgraph.degrees) || (rounds == 0 && !subgraph.own_trades)) return nullptr;
  return runs_in_cache(subgraph) ? method_.algorithm->in_cache : method_.algorithm;
}

Chain TradesStage::chain_of(const Subgraph& subgraph, std::uint32_t rounds) const {
  Chain chain{subgraph.degrees, method_.trades, rounds, subgraph.seeds.trades, subgraph.own_trades};
  chain.processes = subgraph.processes;
  if (runs_in_cache(subgraph) || !method_.algorithm->trades() || subgraph.degrees->has_arcs())
    return chain;
  if (method_.revision.holds_edges_back() && method_.trades == Trades::kBalanced &&
      !subgraph.own_trades)
    chain.window = usual_window(*subgraph.degrees);
  // That takes one look into the table for each node, where relabelling takes two for each edge.
  if (method_.revision.trades_to_ids() && subgraph.is_whole) chain.ids = subgraph.ids;
  return chain;
}

std::size_t TradesStage::least_memory(const Subgraph& subgraph) const {
  // In the cache the rounds take no memory. Elsewhere a start that is not paired needs the most.
  const std::uint32_t rounds = runs_in_cache(subgraph)
                                   ? method_.rounds.value_or(1)
                                   : method_.rounds_for(*subgraph.degrees, false).count;
  const Randomizer* const randomizer = randomizer_for(subgraph, rounds);
  return randomizer != nullptr ? randomizer->least_memory(chain_of(subgraph, rounds)) : 0;
}

EdgeStream TradesStage::run(const Subgraph& subgraph, StartedGraph start, Context context) const {
  const std::uint32_t rounds = start.chosen.most_rounds;
  const DegreeSequence& degrees = *subgraph.degrees;
  const Count work = method_.algorithm->trades() ? degrees.ends() : 2 * degrees.edges();
  context.progress.expect(work * rounds / subgraph.processes -
                          least_work(degrees.edges() / subgraph.processes));
  EdgeStream edges = std::move(start.edges);
  const Chain chain = chain_of(subgraph, rounds);
  const Randomizer* const randomizer = randomizer_for(subgraph, rounds);
  if (randomizer != nullptr)
    edges = randomizer->run(chain, std::move(edges), context.without(start.held));
  if (subgraph.ids && (randomizer == nullptr || !chain.ids))
    edges = relabelled(std::move(edges), subgraph.ids, degrees.kind());
  return promised(std::move(edges), {degrees, subgraph.ids}, context.team);
}

}  // namespace lfrgen
