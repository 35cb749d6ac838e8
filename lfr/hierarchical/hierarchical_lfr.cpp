#include "lfr/hierarchical/hierarchical_lfr.hpp"

#include "core/support/error_text.hpp"
#include "lfr/communities/repair.hpp"
#include "lfr/hierarchical/micro_communities.hpp"
#include "lfr/planted/planted_truth.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

/// The branches of `kOwn`.
enum OwnBranch : Count { kParting, kMacroEdges };

/// The layer of the edges that stay in a macro community, but leave their micro ones.
constexpr const char* kMacroGraphs = "macro graphs";

class HierarchicalTruth final : public PlantedTruth {
 public:
  HierarchicalTruth(PlantedTruth micro, Level macro, Mixing macro_mixing)
      : PlantedTruth(std::move(micro)),
        macro_(std::move(macro)),
        macro_mixing_(std::move(macro_mixing)) {}

  NodeColumns columns() const override {
    return {{&kMicroColumn, PlantedTruth::columns().front().values},
            {&kMacroColumn, NodeGroups{*macro_.memberships}}};
  }
  const Memberships* upper_level() const override { return macro_.memberships.get(); }

  void review(EdgeList& edges, Team& team) override {
    PlantedTruth::review(edges, team);
    PlantedTruth::review(edges, team, macro_mixing_, macro_);
  }

  Summary summary(const Tally& tally) const override {
    Summary summary = PlantedTruth::summary(tally);
    add_figures(macro_, "macro_", summary.realised);
    summary.adjustments.push_back(
        {"macro_rewiring_switches", tally.layers.at(kMacroGraphs).rewired.switches});
    summary.adjustments.push_back({"nodes_off_macro_target", macro_.quality.off_target});
    if (const Count off = macro_.quality.off_target) {
      summary.warnings.push_back(
          fmt::format("{} of {} nodes are more than one edge from their share of edges between "
                      "macro communities. A larger {} gives them room",
                      off, degrees().nodes(), model().name("max-macro-community")));
    }
    return summary;
  }

 private:
  Level macro_;
  Mixing macro_mixing_;
};

}  // namespace

HierarchicalLfr::HierarchicalLfr(const Hierarchy& model, DegreeSequence typical)
    : PlantedModel(model, std::move(typical)), levels_(model) {
  const Planting macro = macro_level(levels_);
  const Mixing all_but_middle{1 - (model_.mixing.mu - macro.mixing.mu)};
  expect_overlap_among(levels_.macro.min.value());
  outline_.layers = {outline_.layers[outline_.index_of(kCommunityGraphs)],
                     CommunityLayer::outline(kMacroGraphs, model_, typical_,
                                             macro.largest_community(), all_but_middle, true),
                     global_outline(model_, typical_, macro.mixing)};
  outline_.columns = {&kMicroColumn, &kMacroColumn};
  outline_.tables += sizeof(Community) * model_.nodes();
  add_tables(sizeof(Member) * model_.nodes() + memory_for_parting(levels_));
}

Figures HierarchicalLfr::requested() const {
  Figures figures = PlantedModel::requested();
  figures.push_back({"macro_mixing", levels_.macro.mixing.value()});
  figures.push_back({"min_macro_community", levels_.macro.min.value()});
  figures.push_back({"max_macro_community", macro_level(levels_).largest_community()});
  return figures;
}

std::string HierarchicalLfr::advice() const {
  const Spelling& names = model_.names();
  return fmt::format("{}, or make the macro communities larger ({} {}, {} {})",
                     PlantedModel::advice(), names("min-macro-community"),
                     levels_.macro.min.value(), names("max-macro-community"),
                     levels_.macro.max.value());
}

PlantedModel::Sizes HierarchicalLfr::draw_top_sizes(const Attempt& attempt) const {
  std::vector<Node> sizes;
  std::vector<Node> overlapping;
  for (const MacroCommunity macro : draw_macro_communities(
           {attempt.laws, levels_.macro}, attempt.number, attempt.seed.split(kSizes))) {
    sizes.push_back(macro.size);
    overlapping.push_back(macro.overlapping_nodes);
  }
  return {CommunitySizes::of(sizes), std::move(overlapping)};
}

Blueprint HierarchicalLfr::plant(NodeDegrees degrees, Sizes sizes, const Attempt& attempt,
                                 const Progress& progress) const {
  const Seed seed = attempt.seed;
  const Planting upper = macro_level(levels_);
  Assignment assignment(upper, degrees, std::move(sizes.of_top),
                        seed.split(kAssignment).split(kSeats), progress);
  repair(assignment, upper, degrees, seed.split(kAssignment).split(kRepair), progress);
  PlantedTruth::Level macro{nullptr, assignment.sizes(),
                            quality_of(assignment, upper.mixing, degrees)};
  macro.quality.require(upper.mixing, degrees.sorted(), false);
  RankedNodes external = ranked_nodes(assignment.take_external(), degrees.sorted().max());
  Subgraph global = global_graph(std::move(external), seed.split(kGlobal));
  macro.memberships = std::make_shared<const Memberships>(assignment.take_memberships());
  global.rules = rules_between(macro.memberships);
  global.cohesion =
      cohesion_between(model_, macro.memberships, macro.sizes.size(), global.degrees->edges());

  Seating of_macros = assignment.take_seating();
  MicroCommunities micro =
      part_macro_communities(levels_, degrees, sizes.overlapping_nodes, of_macros,
                             seed.split(kOwn).split(kParting), progress);
  const Count middle_edges = micro.quality.external_ends / 2;
  micro.quality.external_ends += macro.quality.external_ends;
  micro.quality.off_target += macro.quality.off_target;
  micro.quality.require(model_.mixing, degrees.sorted(), false);
  micro.adjustments += assignment.adjustments();
  const Count internal_edges = degrees.sorted().edges() - micro.quality.external_ends / 2;
  const auto memberships = std::make_shared<const Memberships>(std::move(micro.memberships));
  const Cohesion between_micros =
      cohesion_between(model_, memberships, micro.sizes.size(), middle_edges, macro.sizes.size());
  PlantedTruth lower(model_, std::move(degrees),
                     {memberships, std::move(micro.sizes), micro.quality},
                     {attempt.number, attempt.laws.degrees.bends_laws, micro.adjustments});
  return {std::make_shared<HierarchicalTruth>(std::move(lower), std::move(macro), upper.mixing),
          {{kCommunityGraphs,
            std::make_shared<CommunityLayer>(
                std::move(micro.seating), CommunityLayer::rules_of_overlap(model_, memberships),
                internal_edges, seed.split(kCommunities), model_.connection)},
           {kMacroGraphs, std::make_shared<CommunityLayer>(
                              std::move(of_macros), rules_between(memberships), middle_edges,
                              seed.split(kOwn).split(kMacroEdges), between_micros)},
           {kGlobalGraph, std::make_shared<SingleSubgraph>(std::move(global))}}};
}

}  // namespace lfrgen
