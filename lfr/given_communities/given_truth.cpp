#include "lfr/given_communities/given_truth.hpp"

#include <fmt/format.h>

#include <numeric>

#include "havel_hakimi/uniqueness.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

DegreeSequence degrees_of(const Plan& plan) {
  const Degrees all = plan.cover().by_node(*plan.split);
  return copied(
      all.has_arcs() ? sequence_of(all.out, all.in, std::nullopt) : DegreeSequence::of(all.in),
      plan.copies);
}

Count external_ends_of(const Plan& plan) {
  const std::span<const Degree> external =
      plan.cover().part_of(plan.split->in, plan.cover().global_part());
  return plan.copies * std::accumulate(external.begin(), external.end(), Count{0});
}

}  // namespace

GivenTruth::GivenTruth(Plan plan)
    : plan_(std::move(plan)),
      degrees_(degrees_of(plan_)),
      external_ends_(external_ends_of(plan_)) {}

NodeMap GivenTruth::ids() const {
  const Degrees all = plan_.cover().by_node(*plan_.split);
  return std::make_shared<Buffer<Node>>(
      copied_ids(ranked_nodes(all.out, all.in).nodes, plan_.copies, plan_.cover().nodes()));
}

const NodeLabels& GivenTruth::labels() const {
  const std::optional<RealGraph>& real = plan_.network->real;
  return real && plan_.copies == 1 ? real->labels : GroundTruth::labels();
}

NodeColumns GivenTruth::columns() const {
  const Network& network = *plan_.network;
  const Dictionary& names = network.communities.names;
  NodeColumns columns{
      {&kCommunitiesColumn, NodeGroups{network.memberships(plan_.copies),
                                       plan_.copies == 1 && names.size() > 0 ? &names : nullptr}}};
  if (plan_.blocks) {
    const Community blocks = *std::ranges::max_element(plan_.blocks->by_node()) + 1;
    columns.push_back({&kBlocksColumn, NodeGroups{{*plan_.blocks, plan_.copies, blocks}}});
  }
  if (network.real)
    columns.push_back(
        {&kOriginsColumn, NodeOrigins{&network.real->labels, network.cover.nodes(), plan_.copies}});
  return columns;
}

// A benchmark whose edges are switched afterwards has one copy.
KeptConnectivity GivenTruth::kept_connectivity() const {
  const Network& network = *plan_.network;
  if (!network.cohesion.connection.is_wanted()) return {};
  KeptConnectivity kept{network.cohesion.connection.connected, [&network](Node node) {
                          Degree cut = 0;
                          for (const Community own : network.cover.memberships().of(node))
                            cut = std::max(cut, network.cohesion.cut_of(own));
                          return cut;
                        }};
  if (network.is_in_pieces()) {
    kept.between_pieces = [&network](Edge edge) {
      return network.is_between_pieces(first(edge), second(edge));
    };
  }
  return kept;
}

Figures GivenTruth::figures() const {
  const Cover& cover = plan_.cover();
  const SortedValues& sizes = plan_.network->sizes;
  const Count copies = plan_.copies;
  Figures figures = figures_of(degrees_);
  figures.insert(figures.end(), {{"mixing", MixingQuality{external_ends_}.share_of(degrees_)},
                                 {"communities", copies * sizes.size()},
                                 {"min_community", sizes.size() > 0 ? sizes.min() : 0},
                                 {"max_community", sizes.size() > 0 ? sizes.max() : 0},
                                 {"overlapping_nodes", copies * cover.overlapping_nodes()},
                                 {"unassigned_nodes", copies * cover.homeless()}});
  return figures;
}

Summary GivenTruth::summary(const Tally& tally) const {
  const Tally::OfLayer total = tally.total();
  Summary summary{figures(), {}};
  if (const std::optional<RealGraph>& real = plan_.network->real)
    summary.adjustments = real->dropped.figures();
  summary.adjustments.insert(
      summary.adjustments.end(),
      {{"global_rewiring_switches", tally.layers.at(kGlobalGraph).rewired.switches},
       {"community_rewiring_switches", tally.layers.at(kCommunityGraphs).rewired.switches},
       {"settling_switches", total.rewired.settled},
       {"settling_cut_short", total.rewired.cut_short},
       {"settled_from_input", total.rewired.restarts}});
  if (plan_.is_real() && plan_.copies == 1 &&
      (total.chosen.unforced == 0 || has_one_graph(degrees_)))
    summary.warnings.emplace_back(
        "no other graph has these degrees inside and outside the communities, so the replica has "
        "the same edges as the input. With --mixing or --scale it may differ");
  return summary;
}

}  // namespace lfrgen
