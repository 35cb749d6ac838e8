#include "pipeline/stages/start.hpp"

#include "core/graph/edge_set.hpp"
#include "core/graph/invariants.hpp"
#include "havel_hakimi/configuration_model.hpp"
#include "havel_hakimi/havel_hakimi.hpp"

namespace lfrgen {
namespace {

// Both switch the configuration model's loops and repeated edges away, or give up.

std::optional<EdgeStream> paired_in_cache(const DegreeSequence& degrees, Seed seed,
                                          Revision revision) {
  Buffer<Edge> edges = configuration_model(degrees, seed.split(0), revision);
  if (rewire_in_memory(edges, {}, seed.split(1)).illegal > 0) return std::nullopt;
  return EdgeStream(std::move(edges));
}

std::optional<EdgeStream> paired(const DegreeSequence& degrees, Seed seed, Revision revision,
                                 Context work, Context result) {
  Rewirer rewirer(degrees.connected(), {}, work);
  EdgeStream multigraph =
      promised(configuration_model(degrees, seed.split(0), revision, work.share(0.8)),
               {.degrees = degrees, .simple = false});
  if (rewirer.run(std::move(multigraph), false, seed.split(1)).illegal > 0) return std::nullopt;
  return sorted_edges(rewirer.take_graph(), degrees.nodes(), result);
}

}  // namespace

std::size_t StartStage::least_memory(const Subgraph& subgraph, std::size_t reader) const {
  if (!pairs_ends(subgraph)) return reader;
  const DegreeSequence& degrees = *subgraph.degrees;
  if (subgraph.in_cache)
    return sizeof(Edge) * degrees.edges() + EdgeSet::memory_for(degrees.edges()) + reader;
  return Sorter::least_memory(degrees.edges()) +
         std::max(reader, Rewirer::least_memory(degrees.nodes(), degrees.ends()));
}

StartedGraph StartStage::run(const Subgraph& subgraph, std::size_t reader, Context context) const {
  const DegreeSequence& degrees = *subgraph.degrees;
  if (subgraph.given_start) return {promised(subgraph.given_start(), {degrees})};
  if (pairs_ends(subgraph) && subgraph.in_cache) {
    if (auto edges = paired_in_cache(degrees, subgraph.seeds.start, method_.revision))
      return {promised(std::move(*edges), {degrees})};
  } else if (pairs_ends(subgraph)) {
    const std::size_t held = Sorter::least_memory(degrees.edges()) +
                             context.without(least_memory(subgraph, reader)).memory / 4;
    if (auto edges = paired(degrees, subgraph.seeds.start, method_.revision, context.without(held),
                            context.with(held))) {
      LFRGEN_ASSERT(edges->held() <= held);
      return {promised(std::move(*edges), {.degrees = degrees, .sorted = true}), held};
    }
  }
  return {promised(havel_hakimi(degrees), {.degrees = degrees, .sorted = true}), 0,
          pairs_ends(subgraph)};
}

}  // namespace lfrgen
