#include "lfr/given_communities/given_communities.hpp"

#include <cmath>
#include <numeric>

#include "core/support/error_text.hpp"
#include "lfr/given_communities/given_truth.hpp"
#include "lfr/given_communities/mixed_split.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

/// The branches of an attempt's seed.
enum Branch : Count { kDegrees, kDealing, kOutDegrees, kSplit, kLayers, kMending };

/// The largest degree, up to `most`, whose internal ends fit a node's communities.
Degree capacity_of(Node node, const Cover& cover, const Mixing& mixing, Degree most) {
  const std::span<const Community> own = cover.memberships().of(node);
  double room = 0;
  for (const Community community : own) room += cover.size(community) - 1;
  const double inside = 1 - mixing.at(node).mu;
  return own.empty() || room >= inside * most ? most : static_cast<Degree>(room / inside);
}

/// From the largest down, each degree goes to a uniformly chosen free node that has room for it, or
/// else to the roomiest.
Buffer<Degree> dealt(const DegreeSequence& degrees, const Cover& cover, const Mixing& mixing,
                     Seed seed) {
  Random random(seed);
  Buffer<Degree> by_node(cover.nodes());
  for (Node node = 0; node < cover.nodes(); ++node)
    by_node[node] = capacity_of(node, cover, mixing, degrees.max());
  RankedNodes roomy = ranked_nodes(by_node, degrees.max());
  for (Node rank = 0, eligible = 0; rank < cover.nodes(); ++rank) {
    while (eligible <= rank ||
           (eligible < cover.nodes() && roomy.degrees[eligible] >= degrees[rank]))
      ++eligible;
    std::swap(roomy.nodes[rank], roomy.nodes[rank + random.below(eligible - rank)]);
    by_node[roomy.nodes[rank]] = degrees[rank];
  }
  return by_node;
}

double own_mixing(const RealGraph& real, const Cover& cover) {
  const auto sum = [](std::span<const Degree> degrees) {
    return static_cast<double>(std::accumulate(degrees.begin(), degrees.end(), Count{0}));
  };
  return sum(cover.part_of(real.split.in, cover.global_part())) / sum(real.split.in);
}

/// It knows how near the graph comes to a mixing, and throws BadDraw if that is not enough.
class MixedTruth final : public GivenTruth {
 public:
  MixedTruth(Plan plan, Mixing mixing, unsigned redraws)
      : GivenTruth(std::move(plan)), mixing_(std::move(mixing)), redraws_(redraws) {
    judge(plan_.cover().part_of(plan_.split->in, plan_.cover().global_part()), false);
  }

  void review(EdgeList& edges, Team& team) override {
    if (plan_.network->is_in_pieces())
      throw BadDraw{"an external edge could be placed only inside a community", true};
    judge(external_degrees(edges, communities(), degrees_.has_arcs(), team), true);
  }

  Summary summary(const Tally& tally) const override {
    Summary summary = GivenTruth::summary(tally);
    summary.adjustments.insert(summary.adjustments.end(),
                               {{"redraws", redraws_},
                                {"edges_left_by_rewiring", tally.total().rewired.illegal},
                                {"merge_switches", tally.mended.switches},
                                {"nodes_off_target", off_target_}});
    if (off_target_ > 0) {
      summary.warnings.push_back(fmt::format(
          "{} of {} nodes are more than one edge from their share of external edges, since no node "
          "can move to a community that has room for it{}",
          off_target_, degrees_.nodes(),
          mixing_.is_overall() ? ". The share of all edges is met" : ""));
    }
    return summary;
  }

 private:
  /// `external` is for one copy, or for all. A node in no community has no choice.
  void judge(std::span<const Degree> external, bool late) {
    const Cover& cover = plan_.cover();
    const Buffer<Degree> degrees = cover.by_node(*plan_.split).in;
    const Count weight = degrees_.nodes() / external.size();
    std::optional<Node> example;
    external_ends_ = off_target_ = 0;
    for (Node node = 0; node < external.size(); ++node) {
      const Node real = node % cover.nodes();
      external_ends_ += weight * external[node];
      if (mixing_.tolerated(real, degrees[real]).holds(external[node]) ||
          cover.memberships().of(real).empty())
        continue;
      off_target_ += weight;
      example = example.value_or(node);
    }
    try {
      MixingQuality{external_ends_, mixing_.is_overall() ? 0 : off_target_}.require(mixing_,
                                                                                    degrees_, late);
    } catch (BadDraw& bad) {
      if (mixing_.is_overall()) bad.mixing = MixingQuality{external_ends_}.share_of(degrees_);
      if (!mixing_.is_overall() && example)
        bad.reason += describe(*example % cover.nodes(), degrees, external[*example]);
      throw;
    }
  }

  std::string describe(Node node, std::span<const Degree> degrees, Degree external) const {
    const std::optional<RealGraph>& real = plan_.network->real;
    std::string id;
    (real ? real->labels : GroundTruth::labels()).append_id(id, node, append_verbatim);
    return fmt::format(
        ", such as node {}, which gets {} of its {} edges outside where {:.3g} are asked for",
        excerpt(id), external, degrees[node], mixing_.at(node).target(degrees[node]));
  }

  Mixing mixing_;
  unsigned redraws_;
  Count off_target_ = 0;
};

}  // namespace

GivenCommunities::GivenCommunities(std::shared_ptr<const Network> network, DegreeLaw law,
                                   Mixing mixing, Node copies, const Progress& progress)
    : network_(std::move(network)),
      law_(std::move(law)),
      mixing_(std::move(mixing)),
      copies_(copies) {
  if (const std::optional<BadDraw> bad = choose_way(kFree, progress)) {
    throw Refusal(fmt::format("these communities and degrees do not allow {} {:g}: {}",
                              law_.names("mixing"), mixing_.mu, bad->reason),
                  advice(), proposals(*bad));
  }
}

std::optional<BadDraw> GivenCommunities::choose_way(unsigned first, const Progress& progress) {
  BadDraw nearest_miss;
  for (const Way way : {kFree, kAmongStrangers, kReal}) {
    if (way < first || (way == kAmongStrangers && network_->cover.overlapping_nodes() == 0) ||
        (way == kReal && (!network_->real || network_->cohesion.connection.is_wanted())))
      continue;
    way_ = way;
    try {
      expect(plan_for(Seed(0), progress));
      return std::nullopt;
    } catch (const BadDraw& bad) {
      if (way == kFree || (way == kAmongStrangers && bad.mixing)) nearest_miss = bad;
    }
  }
  return nearest_miss;
}

void GivenCommunities::expect(const Plan& typical) {
  requested_ = MixedTruth(typical, mixing_, 0).figures();
  for (auto& [name, value] : requested_) {
    if (name == "mixing") value = mixing_.by_node ? Figure::Value() : mixing_.mu;
  }
  outline_ = typical.outline();
  // The split and what it is made of, and what a review counts for every copy.
  outline_.tables += 3 * typical.split->memory() + sizeof(Degree) * outline_.nodes +
                     (mixing_.by_node ? sizeof(double) * network_->cover.nodes() : 0);
}

std::unique_ptr<const Model> GivenCommunities::fallback(const Progress& progress) const {
  auto other = std::make_unique<GivenCommunities>(*this);
  if (other->choose_way(way_ + 1, progress)) return nullptr;
  return other;
}

Degrees GivenCommunities::degrees_by_node(Seed seed) const {
  const Cover& cover = network_->cover;
  if (network_->real) return cover.by_node(network_->real->split);
  const NodeDegrees drawn(law_, seed.split(kDegrees));
  Degrees degrees{law_.given ? law_.given->values
                             : dealt(drawn.sorted(), cover, mixing_, seed.split(kDealing))};
  if (!law_.is_directed()) return degrees;
  const OutDegrees out(drawn.sorted(), law_.out_degrees.value(), seed.split(kOutDegrees));
  for (Node node = 0; node < cover.nodes(); ++node) degrees.out.push_back(out[node]);
  return degrees;
}

Plan GivenCommunities::plan_for(Seed seed, const Progress& progress) const {
  if (way_ == kReal) return {network_, {network_, &network_->real.value().split}, copies_};
  return {network_,
          std::make_shared<Degrees>(split_by_mixing(*network_, degrees_by_node(seed), mixing_,
                                                    copies_, way_ == kAmongStrangers,
                                                    seed.split(kSplit), progress)),
          copies_};
}

Blueprint GivenCommunities::draw(Seed seed, unsigned attempt, Steps steps) const {
  seed = seed.split(attempt);
  Blueprint blueprint;
  steps("split", [&](const Progress& progress) {
    const Plan plan = plan_for(seed, progress);
    blueprint = {std::make_shared<MixedTruth>(plan, mixing_, attempt),
                 plan.layers(seed.split(kLayers)), seed.split(kMending)};
  });
  return blueprint;
}

std::string GivenCommunities::advice() const {
  if (const Connection& connection = network_->cohesion.connection; connection.is_wanted())
    return fmt::format("Change the mixing, raise the degrees, or leave out {}",
                       connection.name({}));
  if (mixing_.is_overall())
    return network_->real ? "Leave out --mixing, or give communities that are more even"
                          : "Give communities that are more even, or lower degrees";
  return "A node's internal edges need other members of its community, and its external ones nodes "
         "outside. Give those that have too few a share that fits, or one mean --mixing for all "
         "nodes";
}

// The share that a draw came to may be out of reach in turn. The graph's own is the last resort.
Proposals GivenCommunities::proposals(const BadDraw& bad) const {
  if (mixing_.by_node) return {};
  Proposal proposal{"mixing", {}};
  if (bad.mixing) {
    for (const double further : {0.0, 1.0, 3.0, 7.0}) {
      const double percent = *bad.mixing > mixing_.mu ? std::ceil(100 * *bad.mixing) + further
                                                      : std::floor(100 * *bad.mixing) - further;
      if (percent >= 0 && percent <= 100) proposal.values.push_back(percent / 100);
    }
  }
  if (network_->real)
    proposal.values.push_back(std::round(1e3 * own_mixing(*network_->real, network_->cover)) / 1e3);
  return {proposal};
}

void choose_max_degree(DegreeLaw& degrees, const Mixing& mixing, const Cover& cover) {
  if (degrees.given || degrees.max) return;
  const Degree preferred = degrees.preferred_max();
  Degree most = std::min(preferred, 2 * degrees.lowest_max());
  for (Node node = 0; node < cover.nodes(); ++node)
    most = std::max(most, capacity_of(node, cover, mixing, preferred));
  if (most < preferred) degrees.max = most;
}

}  // namespace lfrgen
