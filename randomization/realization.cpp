#include "randomization/realization.hpp"

#include "core/storage/sorter.hpp"
#include "core/support/vector_sort.hpp"
#include "havel_hakimi/configuration_model.hpp"
#include "havel_hakimi/havel_hakimi.hpp"

namespace lfrgen {
namespace {

std::size_t start_memory(const DegreeSequence& degrees) {
  return Sorter::least_memory(degrees.edges());
}

}  // namespace

std::size_t realization_memory(const DegreeSequence& degrees, const Method& method) {
  const std::size_t randomizer = Randomizer::make(method, degrees)->least_memory();
  if (method.start == Start::kHavelHakimi) return randomizer;
  return start_memory(degrees) +
         std::max(randomizer, Rewirer::least_memory(degrees.nodes(), degrees.ends()));
}

Start realize(const DegreeSequence& degrees, const Method& method, Seed seed, EdgeVisitor out,
              Context context) {
  const auto randomizer = Randomizer::make(method, degrees);
  if (method.start == Start::kConfigurationModel) {
    const std::size_t spare = context.without(realization_memory(degrees, method)).memory;
    const std::size_t held = start_memory(degrees) + spare / 4;
    Sorter start(degrees.nodes(), degrees.edges(), Sorter::Shape::kMinOfTwo, context.with(held));
    if (configuration_model(degrees, seed.split(0), start.pusher(), context.without(held))) {
      randomizer->run(start, out, seed.split(1), context.without(held));
      return Start::kConfigurationModel;
    }
  }
  HavelHakimi start(degrees);
  randomizer->run(start, out, seed.split(1), context);
  return Start::kHavelHakimi;
}

std::size_t SmallRealizer::memory_for(Node nodes, Count edges, const Method& method) {
  const std::size_t start =
      method.start == Start::kHavelHakimi ? 0 : 8 * edges + EdgeSet::memory_for(edges);
  const std::size_t chain = switches_edges(method.algorithm)
                                ? ImSwitching::memory_for(edges)
                                : SmallCurveball::memory_for(nodes, edges);
  return 64 * kKiB + 9 * edges + start + chain;
}

Start SmallRealizer::realize(const DegreeSequence& degrees, const Method& method, Seed seed,
                             Buffer<Edge>& edges, Progress& progress) {
  Start start = method.start;
  if (start == Start::kHavelHakimi || !configuration_model(degrees, seed.split(0), edges)) {
    start = Start::kHavelHakimi;
    edges.resize(degrees.edges());
    HavelHakimi(degrees).read(edges);
  }
  if (edges.size() < 2) return start;
  if (switches_edges(method.algorithm)) {
    vector_sort(edges);
    switching_.run(edges, method.rounds, seed.split(1), progress);
  } else {
    const ScheduledTrades trades({degrees, method.trades, method.rounds, seed.split(1)});
    curveball_.run(degrees, trades, seed.split(1), edges, progress);
  }
  return start;
}

}  // namespace lfrgen
