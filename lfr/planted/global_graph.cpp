#include "lfr/planted/global_graph.hpp"

#include "havel_hakimi/erdos_gallai.hpp"
#include "havel_hakimi/fulkerson.hpp"
#include "lfr/communities/obstacles.hpp"
#include "lfr/planted/community_layer.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {
namespace {

/// Up to here, setting up the external engine for a global graph takes longer than the trades. It
/// is part of what a seed means.
constexpr Count kTinyEdges = 1U << 14;

struct InsideCommunity {
  bool operator()(Edge edge) const { return memberships->shared(first(edge), second(edge)) > 0; }
  void prefetch(Edge edge) const {
    memberships->prefetch(first(edge));
    memberships->prefetch(second(edge));
  }

  std::shared_ptr<const Memberships> memberships;
};

}  // namespace

// The degrees are estimates, so either engine must fit.
Outline::OfLayer global_outline(const LfrParameters& model, const DegreeSequence& degrees,
                                const Mixing& mixing) {
  const auto external = std::make_shared<DegreeSequence>(
      typical_graph(model, typical_external_degrees(degrees, mixing)));
  Outline::OfLayer layer{"global graph",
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
  if (degrees->has_arcs()) shuffle_within_classes(*degrees, external.nodes, seed.split(2));
  return {.degrees = degrees,
          .ids = std::make_shared<Buffer<Node>>(std::move(external.nodes)),
          .seeds = Subgraph::Seeds::with_rewiring(seed),
          .in_cache = degrees->edges() <= kTinyEdges && degrees->nodes() <= kMostNodesInCache,
          .is_whole = true};
}

std::shared_ptr<const EdgeRules> rules_between(std::shared_ptr<const Memberships> memberships) {
  const Node nodes = memberships->nodes();
  return std::make_shared<EdgeRules>(EdgeRules{nodes, InsideCommunity{std::move(memberships)}});
}

}  // namespace lfrgen
