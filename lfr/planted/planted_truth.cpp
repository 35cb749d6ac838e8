#include "lfr/planted/planted_truth.hpp"

#include "core/support/error_text.hpp"
#include "lfr/communities/community_sizes.hpp"

namespace lfrgen {
namespace {

MixingQuality measure(EdgeList& edges, const Memberships& memberships, const Mixing& mixing,
                      const NodeDegrees& degrees) {
  Buffer<Degree> external(degrees.nodes(), 0);
  edges.visit([&](std::span<const Edge> block) {
    for (const Edge edge : block) {
      if (memberships.shared(first(edge), second(edge)) > 0) continue;
      for (const Node end : {first(edge), second(edge)})
        std::atomic_ref(external[end]).fetch_add(1, std::memory_order_relaxed);
    }
  });
  MixingQuality quality;
  for (Node node = 0; node < degrees.nodes(); ++node) {
    quality.external_ends += external[node];
    quality.off_target += mixing.tolerated(degrees[node]).holds(external[node]) ? 0 : 1;
  }
  return quality;
}

}  // namespace

void PlantedTruth::review(EdgeList& edges) {
  record_.quality = measure(edges, *memberships_, model_.mixing, degrees_);
  record_.quality.require(model_.mixing, degrees(), true);
}

Summary PlantedTruth::summary(const Tally& tally) const {
  return {realised(), adjustments(tally), warnings(tally)};
}

Figures PlantedTruth::realised() const {
  const auto external = static_cast<double>(record_.quality.external_ends);
  Figures figures = figures_of(degrees());
  figures.push_back(
      {"mixing", external / static_cast<double>(std::max<Count>(degrees().ends(), 1))});
  figures.push_back({"communities", record_.sizes.size()});
  figures.push_back({"min_community", record_.sizes.min()});
  figures.push_back({"max_community", record_.sizes.max()});
  figures.push_back({"overlapping_nodes", model_.overlapping_nodes});
  return figures;
}

Figures PlantedTruth::adjustments(const Tally& tally) const {
  const Adjustments& made = record_.adjustments;
  return {{"redraws", record_.redraws},
          {"laws_bent", record_.laws_bent ? 1U : 0U},
          {"max_degree_lowered_by", model_.degrees.max_lowered_by},
          {"max_community_lowered_by", model_.largest_community() - size_cap(model_)},
          {"sizes_refitted", made.sizes_refitted ? 1U : 0U},
          {"flipped_roundings", made.flipped_roundings},
          {"exchanged_members", made.exchanged_members},
          {"externalised_edge_ends", made.externalised_ends},
          {"havel_hakimi_fallbacks", tally.total().chosen.fallbacks},
          {"global_rewiring_switches", tally.layers[kGlobalGraph].rewired.switches},
          {"community_rewiring_switches", tally.layers[kCommunityGraphs].rewired.switches},
          {"settling_switches", tally.total().rewired.settled},
          {"edges_left_by_rewiring", tally.total().rewired.illegal},
          {"merge_switches", tally.mended.switches},
          {"nodes_off_target", record_.quality.off_target}};
}

std::vector<std::string> PlantedTruth::warnings(const Tally& tally) const {
  std::vector<std::string> texts;
  if (const Count fallbacks = tally.total().chosen.fallbacks) {
    texts.push_back(fmt::format(
        "{} subgraphs were too dense for the configuration model, and started from Havel-Hakimi",
        fallbacks));
  }
  if (const Count off = record_.quality.off_target) {
    texts.push_back(fmt::format(
        "{} of {} nodes are more than one edge from their share of external edges. A larger {} or "
        "a smaller {} gives them room",
        off, degrees_.nodes(), model_.names().max_community, model_.names().max_degree));
  }
  return texts;
}

}  // namespace lfrgen
