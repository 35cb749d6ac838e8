#include "model/planted/global_graph.hpp"

#include <atomic>

#include "core/storage/team_streams.hpp"
#include "havel_hakimi/erdos_gallai.hpp"
#include "havel_hakimi/fulkerson.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/shared_communities.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {
namespace {

/// Up to here, setting up the external engine for a global graph takes longer than the trades. It
/// is part of what a seed means.
constexpr Count kTinyEdges = 1U << 14;

}  // namespace

// The degrees are estimates, so either engine must fit.
Outline::OfLayer global_outline(const Planting& model, const DegreeSequence& degrees,
                                const Mixing& mixing) {
  const auto external = std::make_shared<DegreeSequence>(
      typical_graph(model, typical_external_degrees(degrees, mixing.highest())));
  Outline::OfLayer layer{kGlobalGraph,
                         Subgraph{.degrees = external,
                                  .rules = std::make_shared<EdgeRules>(EdgeRules{model.nodes()})}};
  if (model.nodes() <= kMostNodesInCache)
    layer.in_cache = {model.nodes(), std::min(external->edges(), kTinyEdges)};
  return layer;
}

Subgraph global_graph(RankedNodes external, Seed seed) {
  const auto degrees = std::make_shared<DegreeSequence>(std::move(external.degrees));
  if (const auto reason =
          degrees->has_arcs() ? why_no_arcs_fit(*degrees) : why_not_graphical(*degrees))
    throw BadDraw{"no graph has the external degrees: " + *reason};
  if (degrees->has_arcs())
    shuffle_within_classes(*degrees, external.nodes, Subgraph::Seeds::of_ids(seed));
  return {.degrees = degrees,
          .ids = std::make_shared<Buffer<Node>>(std::move(external.nodes)),
          .seeds = Subgraph::Seeds::with_rewiring(seed),
          .in_cache = degrees->edges() <= kTinyEdges && degrees->nodes() <= kMostNodesInCache,
          .is_whole = true};
}

Buffer<Degree> external_degrees(EdgeList& edges, CopiedMemberships memberships, bool only_heads,
                                Team& team) {
  Buffer<Degree> external(memberships.nodes(), 0);
  const auto count = [&](Node end) {
    std::atomic_ref(external[end]).fetch_add(1, std::memory_order_relaxed);
  };
  edges.visit([&](std::span<const Edge> block) {
    for (const Edge edge : block) {
      if (memberships.share_any(first(edge), second(edge))) continue;
      if (!only_heads) count(first(edge));
      count(second(edge));
    }
  });
  add_up(external, team);
  return external;
}

Cohesion cohesion_between(const Planting& model, std::shared_ptr<const Memberships> memberships,
                          Community communities, Count edges, Count groups) {
  if (!model.connection.connected) return {};
  const auto contraction = std::make_shared<Contraction>(std::move(memberships), communities);
  if (edges + groups < contraction->vertices()) {
    throw BadDraw{fmt::format("{} needs {} edges between the communities, and there are {}",
                              model.name("connected"), contraction->vertices() - groups, edges)};
  }
  return {.cut = 1, .contraction = contraction};
}

std::shared_ptr<const EdgeRules> rules_between(std::shared_ptr<const Memberships> memberships,
                                               Node copies) {
  const Node nodes = copies * memberships->nodes();
  if (copies == 1)
    return std::make_shared<EdgeRules>(
        EdgeRules{nodes, SharedCommunities(std::move(memberships), 1)});
  const auto inside_a_copy = [of = std::move(memberships), copies](Edge edge) {
    return CopiedMemberships(*of, copies).share_any(first(edge), second(edge));
  };
  return std::make_shared<EdgeRules>(EdgeRules{nodes, inside_a_copy});
}

}  // namespace lfrgen
