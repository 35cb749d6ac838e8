#include "lfr/planted/planted_truth.hpp"

#include "core/support/error_text.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

MixingQuality measure(const Buffer<Degree>& external, const Mixing& mixing,
                      const NodeDegrees& degrees, const Memberships& memberships) {
  MixingQuality quality;
  for (Node node = 0; node < degrees.nodes(); ++node) {
    quality.external_ends += external[node];
    if (memberships.of(node).empty()) {
      quality.outlier_ends += external[node];
      continue;
    }
    quality.off_target += mixing.tolerated(node, degrees[node]).holds(external[node]) ? 0 : 1;
  }
  return quality;
}

}  // namespace

void PlantedTruth::review(EdgeList& edges, Team& team, const Mixing& mixing, Level& level) const {
  level.quality = measure(external_degrees(edges, *level.memberships, model_.is_directed(), team),
                          mixing, degrees_, *level.memberships);
  level.quality.require(mixing, degrees_.sorted(), true);
}

KeptConnectivity PlantedTruth::kept_connectivity() const {
  if (!model_.connection.is_wanted()) return {};
  return {model_.connection.connected,
          [cut = model_.connection.cut_for(level_.sizes.max())](Node /*node*/) { return cut; }};
}

Summary PlantedTruth::summary(const Tally& tally) const {
  Figures realised = figures_of(degrees());
  add_figures(level_, "", realised);
  realised.push_back({"overlapping_nodes", model_.overlap.nodes});
  if (model_.outliers > 0) {
    realised.push_back({"unassigned_nodes", model_.outliers});
    realised.push_back({"member_mixing", level_.quality.share_among_members(degrees_.sorted())});
  }
  return {std::move(realised), adjustments(tally), warnings()};
}

void PlantedTruth::add_figures(const Level& level, std::string_view prefix,
                               Figures& figures) const {
  figures.push_back({fmt::format("{}mixing", prefix), level.quality.share_of(degrees_.sorted())});
  figures.push_back({fmt::format("{}communities", prefix), level.sizes.size()});
  figures.push_back({fmt::format("min_{}community", prefix), level.sizes.min()});
  figures.push_back({fmt::format("max_{}community", prefix), level.sizes.max()});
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
          {"global_rewiring_switches", tally.layers.at(kGlobalGraph).rewired.switches},
          {"community_rewiring_switches", tally.layers.at(kCommunityGraphs).rewired.switches},
          {"settling_switches", tally.total().rewired.settled},
          {"settling_cut_short", tally.total().rewired.cut_short},
          {"edges_left_by_rewiring", tally.total().rewired.illegal},
          {"merge_switches", tally.mended.switches},
          {"nodes_off_target", level_.quality.off_target}};
}

std::vector<std::string> PlantedTruth::warnings() const {
  std::vector<std::string> texts;
  if (const Count off = level_.quality.off_target) {
    texts.push_back(fmt::format(
        "{} of {} nodes are more than one edge from their share of external edges. A larger {} or "
        "a smaller {} gives them room",
        off, degrees_.nodes(), model_.name("max-community"), model_.name("max-degree")));
  }
  return texts;
}

}  // namespace lfrgen
