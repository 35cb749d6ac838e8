#include "pipeline/stages/start.hpp"

#include "core/graph/edge_set.hpp"
#include "core/graph/invariants.hpp"
#include "core/storage/team_streams.hpp"
#include "havel_hakimi/configuration_model.hpp"
#include "havel_hakimi/havel_hakimi.hpp"
#include "havel_hakimi/kleitman_wang.hpp"
#include "havel_hakimi/tiled_pairing.hpp"
#include "pipeline/stages/tiled_start.hpp"
#include "randomization/in_memory/engines.hpp"
#include "randomization/rewiring/simplify.hpp"

namespace lfrgen {
namespace {

/// The branches of a start's seed.
enum Branch : Count { kPairing, kRewirer, kSimplify };

/// The rewirer's tiles have a fixed size. Where the user did not ask for them, they may come out of
/// the 32 MiB beside the budget, so that the default runs wherever Havel-Hakimi does.
constexpr std::size_t kBesideBudget = 10 * kMiB;

bool pairs_in_tiles(const DegreeSequence& degrees, Revision revision) {
  return revision.shuffles_ends() && !degrees.has_arcs();
}

std::size_t memory_for_pairing(const Subgraph& subgraph, Revision revision, std::size_t reader) {
  const DegreeSequence& degrees = *subgraph.degrees;
  if (subgraph.in_cache)
    return sizeof(Edge) * degrees.edges() + EdgeSet::memory_for(degrees.edges()) + reader;
  const Index processes = subgraph.processes;
  return Sorter::least_memory(degrees.edges() / processes) +
         std::max({reader, Rewirer::least_memory(degrees.nodes(), degrees.ends(), processes),
                   pairs_in_tiles(degrees, revision) ? memory_for_tiles(degrees, processes) : 0});
}

// These switch the configuration model's loops and repeated edges away, or give up.

std::optional<EdgeStream> paired_in_cache(const DegreeSequence& degrees, Seed seed,
                                          const Method& method) {
  const Revision revision = method.revision;
  Buffer<Edge> edges = configuration_model(degrees, seed.split(kPairing), revision);
  const bool is_simple =
      revision.shuffles_ends() &&
      simplify(edges, whole_tile(degrees.kind()), degrees.ranks_in_use(), seed.split(kSimplify))
          .empty();
  if (!is_simple && method.keeps_pairing) return std::nullopt;  // A tight graph is mixed sooner.
  if (!is_simple &&
      rewire_in_memory(edges, {}, seed.split(kRewirer), {}, degrees.kind()).illegal > 0)
    return std::nullopt;
  return EdgeStream(std::move(edges));
}

Rewired pair_by_keys(const DegreeSequence& degrees, Seed seed, Rewirer& rewirer, Context work) {
  return rewirer.run(promised(configuration_model(degrees, seed.split(kPairing), work.share(0.8)),
                              {.degrees = degrees, .simple = false}, work.team),
                     false, seed.split(kRewirer));
}

Rewired pair_by_tiles(const DegreeSequence& degrees, Seed seed, Rewirer& rewirer, Context work) {
  pair_in_tiles(degrees, seed.split(kPairing), work, [&](const PairedTile& tile) {
    const std::span<const Edge> illegal =
        simplify(tile.arcs, tile.one == tile.other ? Tile::kInduced : Tile::kBipartite,
                 tile.classes.places, seed.split(kSimplify).split(tile.one).split(tile.other));
    tile.to_ranks();
    rewirer.add(tile.arcs, illegal);
  });
  return rewirer.run(seed.split(kRewirer));
}

/// Only switching depends on the order of the edges, so only it pays for a sort.
std::optional<EdgeStream> paired_externally(const DegreeSequence& degrees, Seed seed,
                                            const Method& method, Context work, Context result) {
  const bool sorted = !method.algorithm->trades();
  const bool tiled = pairs_in_tiles(degrees, method.revision);
  Rewirer rewirer(degrees.ranks_in_use(), {}, work, degrees.kind(),
                  sorted ? std::nullopt : std::optional(result.memory));
  const Rewired rewired = tiled ? pair_by_tiles(degrees, seed, rewirer,
                                                sorted ? work.share(1 - Rewirer::kListShare) : work)
                                : pair_by_keys(degrees, seed, rewirer, work);
  if (rewired.illegal > 0) return std::nullopt;
  return sorted ? sorted_edges(rewirer.take_graph(), degrees.nodes(), result, degrees.kind())
                : rewirer.take_graph();
}

StartedGraph as_mixed(Subgraph::Sample sample, const Subgraph& subgraph) {
  const DegreeSequence& degrees = *subgraph.degrees;
  return {EdgeStream(std::move(sample.edges)), 0,
          Choices::of_one(degrees, Start::kConfigurationModel, false,
                          {sample.rounds, sample.wanted_rounds}),
          &kGlobalSwitching, std::make_shared<Rewired>()};
}

}  // namespace

// A null model keeps the trades that it is asked for.
bool may_switch_arcs(const Subgraph& subgraph, const Method& method) {
  return subgraph.degrees->has_arcs() && method.leaves_engine_open() && subgraph.in_cache &&
         !subgraph.is_null_model && !subgraph.own_trades;
}

// In memory, pairing pays on a whole graph, which is sparse. In a community it costs more than the
// rounds that it saves.
bool StartStage::may_pair(const Subgraph& subgraph) const {
  const DegreeSequence& degrees = *subgraph.degrees;
  return !subgraph.in_cache || !chooses_engines(subgraph) || method_.start != Start::kAuto ||
         method_.keeps_pairing ||
         (subgraph.is_whole && fits_cache(degrees.nodes(), degrees.edges()));
}

// An outline's subgraph is only like the real one, so `auto` must allow for either start.
std::size_t StartStage::least_memory(const Subgraph& subgraph, std::size_t reader) const {
  if (method_.start == Start::kConfigurationModel || (method_.keeps_pairing && subgraph.in_cache))
    return memory_for_pairing(subgraph, method_.revision, reader);
  if (method_.start != Start::kAuto || !may_pair(subgraph)) return reader;
  return std::max(reader + kBesideBudget, memory_for_pairing(subgraph, method_.revision, reader)) -
         kBesideBudget;
}

StartedGraph StartStage::run(const Subgraph& subgraph, std::size_t reader, Context context) const {
  const DegreeSequence& degrees = *subgraph.degrees;
  const Relaxation relaxation(degrees);
  const bool has_choice = subgraph.in_cache && chooses_engines(subgraph);
  const auto with_rounds = [&](StartedGraph graph, Start start) {
    const bool is_paired = start == Start::kConfigurationModel;
    // A null model keeps the balanced rounds, where few of them do.
    const bool is_in_memory =
        has_choice && !(is_paired && (subgraph.is_null_model || method_.keeps_pairing));
    const Rounds rounds = is_in_memory || may_switch_arcs(subgraph, method_)
                              ? method_.rounds_in_memory(relaxation, is_paired)
                              : method_.rounds_for(relaxation, is_paired);
    graph.chosen = Choices::of_one(
        degrees, start, !is_paired && method_.start == Start::kConfigurationModel, rounds);
    graph.engine = rounds.engine;
    return graph;
  };
  if (subgraph.own_sample) {
    if (auto sample = subgraph.own_sample(subgraph)) return as_mixed(std::move(*sample), subgraph);
  }
  if (may_pair(subgraph) && method_.pairs_ends(relaxation)) {
    if (std::optional<StartedGraph> graph = mixed(subgraph, relaxation, context))
      return std::move(*graph);
    if (std::optional<StartedGraph> graph = paired(subgraph, reader, context))
      return with_rounds(std::move(*graph), Start::kConfigurationModel);
  }
  const auto started = [&](EdgeStream whole, bool sorted, Start start) {
    EdgeStream own = part_of(std::move(whole), context.team);
    return with_rounds(
        {promised(std::move(own), {.degrees = degrees, .sorted = sorted}, context.team)}, start);
  };
  if (subgraph.given_start && method_.start != Start::kHavelHakimi)
    return started(subgraph.given_start(), false, Start::kInput);
  if (degrees.has_arcs()) return started(kleitman_wang(degrees), false, Start::kHavelHakimi);
  return started(havel_hakimi(degrees), true, Start::kHavelHakimi);
}

std::optional<StartedGraph> StartStage::paired(const Subgraph& subgraph, std::size_t reader,
                                               Context context) const {
  const DegreeSequence& degrees = *subgraph.degrees;
  if (subgraph.in_cache) {
    auto edges = paired_in_cache(degrees, subgraph.seeds.start, method_);
    if (!edges) return std::nullopt;
    return StartedGraph{promised(std::move(*edges), {degrees})};
  }
  const auto [work, result] = shares_for(subgraph, reader, context);
  auto edges = paired_externally(degrees, subgraph.seeds.start, method_, work, result);
  if (!edges) return std::nullopt;
  LFRGEN_ASSERT(edges->held() <= result.memory);
  const std::size_t charged = std::min(result.memory, context.without(reader).memory);
  return StartedGraph{promised(std::move(*edges), {degrees}, context.team), charged};
}

StartStage::Shares StartStage::shares_for(const Subgraph& subgraph, std::size_t reader,
                                          Context context) const {
  const std::size_t least = memory_for_pairing(subgraph, method_.revision, reader);
  const Context share = context.with(std::max(context.memory, least));
  const std::size_t held = Sorter::least_memory(subgraph.degrees->edges() / subgraph.processes) +
                           share.without(least).memory / 4;
  return {share.without(held), share.with(held)};
}

// Trades would bring forbidden edges back, and cost several times as much as global switches in a
// tile that is in the cache anyway. A null model keeps the trades that it is asked for.
std::optional<StartedGraph> StartStage::mixed(const Subgraph& subgraph,
                                              const Relaxation& relaxation, Context context) const {
  const DegreeSequence& degrees = *subgraph.degrees;
  if (!chooses_engines(subgraph) || subgraph.in_cache || subgraph.is_null_model ||
      !can_change(degrees))
    return std::nullopt;
  const auto [work, result] = shares_for(subgraph, 0, context);
  std::optional<MixedGraph> graph =
      mixed_in_tiles(subgraph, relaxation, !method_.keeps_pairing, work, result.memory);
  if (!graph) return std::nullopt;
  return StartedGraph{std::move(graph->edges), result.memory,
                      Choices::of_one(degrees, Start::kConfigurationModel, false, {graph->rounds}),
                      graph->rounds > 0 ? &kGlobalSwitching : nullptr, graph->rewired};
}

}  // namespace lfrgen
