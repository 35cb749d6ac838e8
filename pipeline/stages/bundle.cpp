#include "pipeline/stages/bundle.hpp"

#include "core/graph/edge_set.hpp"
#include "core/support/assertions.hpp"
#include "model/connected/piece_counter.hpp"
#include "model/connected/repair.hpp"
#include "randomization/in_memory/engines.hpp"

namespace lfrgen {
namespace {

/// For the in-cache engines, memory depends on nothing but the numbers of nodes and edges.
Subgraph nearly_regular(SubgraphSize size) {
  const Node nodes = std::max(size.nodes, 1U);
  const auto degree = static_cast<Degree>(2 * size.edges / nodes);
  const auto more = static_cast<Node>(2 * size.edges % nodes);
  const std::array<ValueGroup, 2> groups{{{degree + 1, more}, {degree, nodes - more}}};
  return {.degrees = std::make_shared<DegreeSequence>(groups), .in_cache = true};
}

/// The other engines need most for a hub, so one node is joined to as many others as can be.
Subgraph with_hub(SubgraphSize size) {
  const auto hub = static_cast<Degree>(std::min<Count>(std::max(size.nodes, 1U) - 1, size.edges));
  if (hub == 0) return nearly_regular(size);
  const Node others = size.nodes - 1;
  const Count ends = 2 * size.edges - hub;
  const auto degree = static_cast<Degree>(ends / others);
  const auto more = static_cast<Node>(ends % others);
  if (degree + 1 >= hub) return nearly_regular(size);
  const std::array<ValueGroup, 3> groups{{{hub, 1}, {degree + 1, more}, {degree, others - more}}};
  return {.degrees = std::make_shared<DegreeSequence>(groups), .in_cache = true};
}

}  // namespace

// The configuration model in memory is for small subgraphs only.
bool BundleStage::takes(SubgraphSize size) const {
  return size.small || (method_.chooses_engines(GraphKind::kUndirected) &&
                        method_.start != Start::kConfigurationModel &&
                        needs_bit_rows(size.nodes, size.edges, size.largest_degree));
}

// A subgraph is copied into the bundle only when an in-cache engine has freed more than that. The
// others keep their memory while they are read.
std::size_t BundleStage::least_memory(SubgraphSize largest, Count edges) const {
  const bool frees = method_.in_cache == InCache::kAuto;
  // The set of a small subgraph's rewiring fits beside the budget.
  const bool has_set = largest.has_rules && !fits_cache(largest.nodes, largest.edges);
  // Connecting a subgraph takes room for a second draw of it, and for a repair.
  const std::size_t for_cohesion =
      method_.is_guarded
          ? sizeof(Edge) * largest.edges + memory_for_repair(largest.nodes, largest.edges, true)
          : 0;
  const std::size_t for_own_sample =
      largest.has_own_sample && !fits_cache(largest.nodes, largest.edges)
          ? 2 * sizeof(Edge) * largest.edges + 4 * sizeof(Node) * largest.nodes
          : 0;
  const SubgraphSize of_engine = for_own_sample == 0
                                     ? largest
                                     : SubgraphSize{std::min(largest.nodes, kMostNodesInCache),
                                                    std::min(largest.edges, kMostEdgesInCache)};
  return 64 * kKiB + for_cohesion + (has_set ? EdgeSet::memory_for(largest.edges) : 0) +
         sizeof(Edge) * (edges - (frees ? largest.edges : 0)) +
         std::max(for_own_sample, realization_.least_memory(frees ? nearly_regular(of_engine)
                                                                  : with_hub(of_engine)));
}

// The pieces are counted between ranks, which need no hash table.
bool BundleStage::make(Subgraph& subgraph, std::span<Edge> room, Choices& chosen,
                       Context context) const {
  const DegreeSequence& degrees = *subgraph.degrees;
  const bool counts = (subgraph.census || (subgraph.cohesion && !subgraph.cohesion.contraction)) &&
                      !subgraph.is_whole && !subgraph.block_of;
  const bool needs_ranks = counts && !is_always_connected(degrees);
  const NodeMap ids = needs_ranks ? std::exchange(subgraph.ids, nullptr) : nullptr;
  subgraph.in_cache = true;
  StartedGraph start = realization_.begin(subgraph, context);
  chosen += start.chosen;
  if (start.mixed && !subgraph.cohesion) subgraph.rules = nullptr;  // It keeps them already.
  const std::size_t size = realization_.trades.run(subgraph, std::move(start), context).read(room);
  LFRGEN_ALWAYS_ASSERT(size == room.size());
  const Node pieces = needs_ranks ? count_pieces(room, degrees.nodes()) : 1;
  if (ids) subgraph.ids = ids;
  if (subgraph.census) counts ? report_pieces(room, subgraph, pieces) : subgraph.census.doubt();
  if (ids) relabel(room, *ids, degrees.kind());
  return counts && pieces == 1;
}

Bundle BundleStage::run(const Layer& layer, std::span<const std::size_t> indices, Count edges,
                        Context context) const {
  Bundle bundle;
  bundle.edges.resize(edges);
  std::size_t filled = 0;
  for (const std::size_t index : indices) {
    context.progress.check();
    Subgraph subgraph = layer.subgraph(index);
    const std::size_t size = subgraph.degrees->edges();
    Bundle::Member& member = bundle.members.emplace_back(
        Bundle::Member{std::exchange(filled, filled + size), size, std::nullopt});
    const bool is_one_piece = make(subgraph, bundle.edges_of(member), bundle.chosen, context);
    const bool is_final = !subgraph.rules || !subgraph.rules->forbidden;
    if (const Cohesion& own = subgraph.cohesion;
        own && !(is_one_piece && is_final && own.is_plain()))
      member.untested = subgraph;
    if (!method_.chooses_engines(subgraph.degrees->kind()) && !subgraph.cohesion)
      subgraph.ids = nullptr;
    if (subgraph.rules) member.ruled = std::move(subgraph);
  }
  LFRGEN_ALWAYS_ASSERT(filled == edges);
  return bundle;
}

}  // namespace lfrgen
