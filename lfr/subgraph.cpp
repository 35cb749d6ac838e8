#include "lfr/subgraph.hpp"

#include "randomization/realization.hpp"

namespace lfrgen {
namespace {

/// The rewirer's list fills while the randomiser runs, and takes the rest.
constexpr double kRandomizerShare = 1 - Rewirer::kListShare;

}  // namespace

std::size_t subgraph_memory(const DegreeSequence& degrees, Node nodes, const Method& method) {
  const auto realization = static_cast<double>(realization_memory(degrees, method));
  return std::max(static_cast<std::size_t>(realization / kRandomizerShare) + 1,
                  Rewirer::least_memory(nodes, degrees.edges()));
}

SubgraphReport make_subgraph(const Subgraph& graph, const Method& method, Seed seed,
                             EdgeVisitor out, Context context) {
  if (graph.degrees.edges() == 0) return {};
  const auto realize_into = [&](EdgeVisitor sink, Context share) {
    const auto with_ids = [&](std::span<const Edge> edges) { relabel(edges, graph.ids, sink); };
    return realize(graph.degrees, method, seed.split(0), with_ids, share) == method.start ? 0U : 1U;
  };
  if (!graph.forbidden) return {{}, realize_into(out, context)};
  Rewirer rewirer(graph.nodes, graph.forbidden, context);
  const Count fallbacks = realize_into(rewirer.graph().appender(), context.share(kRandomizerShare));
  const Rewired rewired = rewirer.run(true, seed.split(1));
  rewirer.graph().drain(out);
  return {rewired, fallbacks};
}

}  // namespace lfrgen
