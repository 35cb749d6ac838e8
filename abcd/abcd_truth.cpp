#include "abcd/abcd_truth.hpp"

#include <cmath>
#include <numeric>

#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

Figures figures_of(const Placed& placed, const AbcdLaws& laws) {
  const Seating& seating = placed.seating;
  Count smallest = kMaxNodes;
  Count largest = 0;
  for (Community c = 0; c < seating.communities(); ++c) {
    smallest = std::min(smallest, seating.of(c).size());
    largest = std::max(largest, seating.of(c).size());
  }
  Count overlapping = 0;
  for (Node node = 0; laws.options.overlaps() && node < placed.memberships->nodes(); ++node)
    overlapping += placed.memberships->of(node).size() > 1 ? 1 : 0;
  return {{"communities", seating.communities()},
          {"min_community", smallest},
          {"max_community", largest},
          {"unassigned_nodes", laws.planting.outliers},
          {"overlapping_nodes", overlapping},
          {"mean_memberships", static_cast<double>(seating.members.size()) / laws.members()}};
}

}  // namespace

AbcdTruth::AbcdTruth(AbcdLaws laws, const Abcd::Plan& plan,
                     std::shared_ptr<const BackgroundCounts> counts, unsigned redraws)
    : laws_(std::move(laws)),
      degrees_(plan.degrees),
      memberships_(plan.placed.memberships),
      counts_(std::move(counts)),
      correlation_(plan.placed.correlation),
      noise_(plan.split.noise),
      externalised_ends_(plan.split.externalised_ends),
      of_communities_(figures_of(plan.placed, laws_)),
      adjustments_{{"redraws", redraws},
                   {"max_degree_lowered_by", laws_.planting.degrees.max_lowered_by},
                   {"flipped_roundings", plan.split.flipped_roundings},
                   {"externalised_edge_ends", plan.split.externalised_ends},
                   {"internalised_edge_ends", plan.split.internalised_ends}} {}

void AbcdTruth::review(EdgeList& edges, Team& team) {
  const Buffer<Degree> external = external_degrees(edges, *memberships_, false, team);
  counts_ = std::make_shared<BackgroundCounts>(BackgroundCounts{
      std::accumulate(external.begin(), external.end(), Count{0}) / 2, counts_->repeats});
}

double AbcdTruth::mixing() const {
  return MixingQuality{2 * counts_->external_edges}.share_of(degrees());
}

Summary AbcdTruth::summary(const Tally& tally) const {
  Summary summary{figures_of(degrees()), adjustments_, warnings()};
  summary.realised.insert(summary.realised.end(), {{"noise", noise_}, {"mixing", mixing()}});
  summary.realised.insert(summary.realised.end(), of_communities_.begin(), of_communities_.end());
  if (laws_.options.overlaps())
    summary.realised.push_back(
        {"degree_correlation", correlation_ ? *correlation_ : Figure::Value()});
  const Tally::OfLayer total = tally.total();
  summary.adjustments.insert(summary.adjustments.end(),
                             {{"repeated_community_edges", counts_->repeats},
                              {"havel_hakimi_fallbacks", total.chosen.fallbacks},
                              {"background_rewiring_switches", total.rewired.switches},
                              {"settling_switches", total.rewired.settled},
                              {"settling_cut_short", total.rewired.cut_short},
                              {"edges_left_by_rewiring", total.rewired.illegal},
                              {"merge_switches", tally.mended.switches}});
  return summary;
}

std::vector<std::string> AbcdTruth::warnings() const {
  const Planting& model = laws_.planting;
  std::vector<std::string> texts;
  if (100 * externalised_ends_ > degrees().ends()) {
    texts.push_back(fmt::format(
        "the communities are too small for {:.1f}% of the edge ends, which went to the background "
        "graph. Larger communities or a smaller {} give them room",
        100.0 * static_cast<double>(externalised_ends_) / static_cast<double>(degrees().ends()),
        model.name("max-degree")));
  }
  if (!laws_.options.noise &&
      std::abs(mixing() - model.mixing.mu) > 2 * MixingQuality::tolerance(degrees())) {
    texts.push_back(fmt::format(
        "the mixing is {:.3f}, and not {}: it is hard to foresee in small or dense communities",
        mixing(), model.mixing.mu));
  }
  if (const AbcdOptions& options = laws_.options;
      !options.overlaps() &&
      (options.dimension != AbcdOptions().dimension || options.degree_correlation != 0)) {
    texts.push_back(fmt::format("{} and {} have no effect, since {} is 1", model.name("dimension"),
                                model.name("degree-correlation"), model.name("mean-memberships")));
  }
  if (correlation_ && std::abs(*correlation_ - laws_.options.degree_correlation) > 0.01) {
    texts.push_back(fmt::format(
        "the correlation of degrees and memberships is {:.3f}: these degrees and communities allow "
        "none nearer to {} {}",
        *correlation_, model.name("degree-correlation"), laws_.options.degree_correlation));
  }
  return texts;
}

}  // namespace lfrgen
