#include "randomization/realization.hpp"

#include "core/graph/edge_stream.hpp"
#include "core/support/vector_sort.hpp"
#include "havel_hakimi/configuration_model.hpp"
#include "havel_hakimi/havel_hakimi.hpp"
#include "randomization/curveball/small_curveball.hpp"
#include "randomization/switching/im_es.hpp"

namespace lfrgen {
namespace {

std::size_t start_memory(const DegreeSequence& degrees) {
  return Sorter::least_memory(degrees.edges());
}

bool changes_nothing(const Chain& chain) {
  return chain.degrees->edges() < 2 || (chain.rounds == 0 && !chain.own_trades);
}

}  // namespace

Chain chain_of(const DegreeSequence& degrees, const Method& method, Seed seed) {
  return {{std::shared_ptr<void>(), &degrees}, method.trades, method.rounds, seed};
}

std::size_t randomizer_memory(const Randomizer& randomizer, const Chain& chain) {
  return changes_nothing(chain) ? 0 : randomizer.least_memory(chain);
}

EdgeStream randomized(const Randomizer& randomizer, const Chain& chain, EdgeStream edges,
                      Context context) {
  return changes_nothing(chain) ? std::move(edges)
                                : randomizer.run(chain, std::move(edges), context);
}

std::size_t realization_memory(const DegreeSequence& degrees, const Method& method) {
  const std::size_t randomizer =
      randomizer_memory(*method.algorithm, chain_of(degrees, method, Seed(0)));
  if (method.start == Start::kHavelHakimi) return randomizer;
  return start_memory(degrees) +
         std::max(randomizer, Rewirer::least_memory(degrees.nodes(), degrees.ends()));
}

Start realize(const DegreeSequence& degrees, const Method& method, Seed seed, EdgeVisitor out,
              Context context) {
  const Chain chain = chain_of(degrees, method, seed.split(1));
  if (method.start == Start::kConfigurationModel) {
    const std::size_t spare = context.without(realization_memory(degrees, method)).memory;
    const std::size_t held = start_memory(degrees) + spare / 4;
    Rewirer rewirer(degrees.connected(), {}, context.without(held));
    EdgeStream pairs =
        configuration_model(degrees, seed.split(0).split(0), context.without(held).share(0.8));
    if (rewirer.run(std::move(pairs), false, seed.split(0).split(1)).illegal == 0) {
      EdgeStream start = sorted_edges(rewirer.take_graph(), degrees.nodes(), context.with(held));
      randomized(*method.algorithm, chain, std::move(start), context.without(held)).drain(out);
      return Start::kConfigurationModel;
    }
  }
  randomized(*method.algorithm, chain, havel_hakimi(degrees), context).drain(out);
  return Start::kHavelHakimi;
}

std::size_t SmallRealizer::memory_for(Node nodes, Count edges, const Method& method) {
  const std::size_t start =
      method.start == Start::kHavelHakimi ? 0 : 8 * edges + EdgeSet::memory_for(edges);
  const std::size_t chain = !method.algorithm->trades() ? ImSwitching::memory_for(edges)
                                                        : SmallCurveball::memory_for(nodes, edges);
  return 64 * kKiB + 9 * edges + start + chain;
}

Start SmallRealizer::realize(const DegreeSequence& degrees, const Method& method, Seed seed,
                             Buffer<Edge>& edges, Context context) {
  Start start = method.start;
  if (start == Start::kConfigurationModel)
    edges = configuration_model(degrees, seed.split(0).split(0));
  if (start == Start::kHavelHakimi ||
      rewire_in_memory(edges, {}, seed.split(0).split(1)).illegal > 0) {
    start = Start::kHavelHakimi;
    edges = havel_hakimi(degrees).read_all();
  }
  edges = randomized(*method.algorithm->in_cache, chain_of(degrees, method, seed.split(1)),
                     EdgeStream(std::move(edges)), context)
              .read_all();
  return start;
}

}  // namespace lfrgen
