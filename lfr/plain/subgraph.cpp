#include "lfr/plain/subgraph.hpp"

#include "randomization/realization.hpp"

namespace lfrgen {
namespace {

/// The rewirer's list fills while the randomiser runs, and takes the rest.
constexpr double kRandomizerShare = 1 - Rewirer::kListShare;

// Up to here, setting up the external engine takes longer than the trades. These limits are part of
// what a seed means.
constexpr Count kTinyEdges = 1U << 14;
constexpr Node kTinyNodes = kMostNodesInCache;

Start realize_any(const DegreeSequence& degrees, const Method& method, Seed seed, EdgeVisitor out,
                  Context context) {
  if (degrees.edges() > kTinyEdges || degrees.nodes() > kTinyNodes) {
    return realize(degrees, method, seed, out, context);
  }
  Buffer<Edge> edges;
  const Start start = SmallRealizer().realize(degrees, method, seed, edges, context);
  out(edges);
  return start;
}

}  // namespace

std::size_t subgraph_memory(const DegreeSequence& degrees, Node nodes, const Method& method) {
  // The degrees may be estimates, so either engine must fit.
  const std::size_t tiny =
      degrees.nodes() > kTinyNodes
          ? 0
          : SmallRealizer::memory_for(degrees.nodes(), std::min(degrees.edges(), kTinyEdges),
                                      method);
  const auto realization = static_cast<double>(std::max(tiny, realization_memory(degrees, method)));
  return std::max(static_cast<std::size_t>(realization / kRandomizerShare) + 1,
                  Rewirer::least_memory(nodes, degrees.edges()));
}

SubgraphReport make_subgraph(const Subgraph& graph, const Method& method, Seed seed,
                             EdgeVisitor out, Context context) {
  if (graph.degrees.edges() == 0) return {};
  const auto realize_into = [&](EdgeVisitor sink, Context share) {
    const auto with_ids = [&](std::span<const Edge> edges) {
      visit_mapped(
          edges, [&](Edge e) { return make_edge(graph.ids[first(e)], graph.ids[second(e)]); },
          sink);
    };
    return realize_any(graph.degrees, method, seed.split(0), with_ids, share) == method.start ? 0U
                                                                                              : 1U;
  };
  if (!graph.forbidden) return {{}, realize_into(out, context)};
  Rewirer rewirer(graph.nodes, graph.forbidden, context);
  const Count fallbacks = realize_into(rewirer.graph().appender(), context.share(kRandomizerShare));
  const Rewired rewired = rewirer.run({}, true, seed.split(1));
  rewirer.graph().drain(out);
  return {rewired, fallbacks};
}

}  // namespace lfrgen
