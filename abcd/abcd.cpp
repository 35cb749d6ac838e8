#include "abcd/abcd.hpp"

#include <cmath>
#include <numeric>

#include "abcd/abcd_truth.hpp"
#include "abcd/expected_mixing.hpp"
#include "abcd/point_cloud.hpp"
#include "core/support/roots.hpp"
#include "model/options/connection.hpp"
#include "model/options/degree_law.hpp"
#include "model/options/finishers.hpp"
#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"

namespace lfrgen {
namespace {

/// The branches of an attempt's seed.
enum Branch : Count {
  kDegrees,
  kSizes,
  kPlacement,
  kSplit,
  kEstimate,
  kCommunities,
  kBackground,
  kMending
};

std::size_t seat_memory(const AbcdLaws& laws) {
  return static_cast<std::size_t>(sizeof(Member) * laws.options.mean_memberships * laws.members());
}

std::size_t table_memory(const AbcdLaws& laws) {
  const Planting& model = laws.planting;
  const Count nodes = model.nodes();
  const Count communities = laws.members() / laws.primary_sizes().smallest();
  const std::size_t common =
      24 * communities + (model.degrees.given ? sizeof(Degree) * nodes : 0) +
      12 * Count{laws.largest_community()} +
      (model.connection.connected ? Contraction::memory_for(nodes, communities) : 0);
  if (!laws.options.overlaps()) return common + 8 * nodes + seat_memory(laws);
  // The lists of communities take as much as the seats while they grow.
  return common + 16 * Count{laws.largest_community()} +
         std::max(28 * nodes + 2 * seat_memory(laws),
                  (PointCloud::bytes_a_point(laws.options.dimension) + 4) * nodes +
                      seat_memory(laws) / 2);
}

Outline outline_of(const AbcdLaws& laws, const DegreeSequence& typical) {
  const Planting& model = laws.planting;
  const double least_noise = laws.options.noise.value_or(model.mixing.mu);
  Outline::OfLayer communities = CommunityLayer::outline(
      kCommunityGraphs, model, typical, laws.largest_community(), {least_noise}, false);
  if (communities.largest)
    communities.largest->cohesion.cut = model.connection.cut_for(laws.largest_community());
  communities.kept_words =
      1 + static_cast<Count>((1 - least_noise) * static_cast<double>(typical.edges()));
  // Outliers, and a little for the ends that communities cannot hold.
  const double more = static_cast<double>(model.outliers) / model.nodes() + 0.02;
  Outline::OfLayer background =
      global_outline(model, typical, {std::min(1.0, laws.likely_noise() + more)});
  background.name = kBackgroundGraph;
  background.follows = kCommunityGraphs;
  return {typical.shape(),
          table_memory(laws),
          seat_memory(laws),
          {std::move(communities), std::move(background)},
          true,
          {&kCommunitiesColumn}};
}

CommunitySizes draw_primary_sizes(const AbcdLaws& laws, Seed seed) {
  const SizeLaw sizes = laws.primary_sizes();
  if (sizes.given) return sizes.given->sorted;
  return draw_sizes(PowerLaw(sizes.smallest(), sizes.largest(laws.members()), sizes.exponent),
                    laws.members(), seed);
}

/// Overlapping communities lose edges to the background, so a census of their subgraphs would not
/// hold.
std::variant<Connection, Cohesion> cohesion_of(const AbcdLaws& laws) {
  if (laws.options.overlaps() && !laws.planting.connection.is_wanted()) return Cohesion();
  return laws.planting.connection;
}

std::shared_ptr<const Model> make(const Arguments& arguments, const GivenInputs& given,
                                  const DegreeSequence& typical, const Progress& /*progress*/) {
  return std::make_shared<Abcd>(AbcdLaws::of(arguments, given), typical);
}

}  // namespace

Abcd::Abcd(AbcdLaws laws, DegreeSequence typical)
    : laws_(std::move(laws)), typical_(std::move(typical)), outline_(outline_of(laws_, typical_)) {}

Figures Abcd::requested() const {
  const Planting& model = laws_.planting;
  Figures figures = requested_of(model.degrees, typical_);
  figures.push_back(laws_.options.noise ? Figure{"noise", *laws_.options.noise}
                                        : Figure{"mixing", model.mixing.mu});
  if (!model.sizes.given || !laws_.options.overlaps()) {
    figures.push_back({"min_community", model.smallest_community()});
    figures.push_back({"max_community", model.largest_community()});
  }
  figures.push_back({"unassigned_nodes", model.outliers});
  if (!laws_.options.overlaps()) return figures;
  figures.push_back({"mean_memberships", laws_.options.mean_memberships});
  figures.push_back({"degree_correlation", laws_.options.degree_correlation});
  return figures;
}

Abcd::Plan Abcd::plan(Seed seed, unsigned attempt, Steps steps) const {
  const Seed own = seed.split(attempt);
  std::optional<Plan> plan;
  CommunitySizes primary;
  steps("degrees", [&](const Progress&) {
    plan.emplace(Plan{NodeDegrees(laws_.planting.degrees, own.split(kDegrees)), {}, {}, {}});
  });
  steps("community sizes",
        [&](const Progress&) { primary = draw_primary_sizes(laws_, own.split(kSizes)); });
  steps("assignment", [&](const Progress& progress) {
    plan->placed = place_nodes(laws_, plan->degrees, primary, own.split(kPlacement), progress);
    split(*plan, own, progress);
  });
  return std::move(plan.value());
}

void Abcd::split(Plan& plan, Seed seed, const Progress& progress) const {
  const auto split_at = [&](double noise) {
    plan.split = {};
    plan.split = split_degrees(plan.placed, plan.degrees, noise, laws_.planting, seed.split(kSplit),
                               progress);
  };
  if (laws_.options.noise) return split_at(*laws_.options.noise);
  const double mu = laws_.planting.mixing.mu;
  const auto with_few_digits = [](double noise) { return std::round(1e4 * noise) / 1e4; };
  const auto miss = [&](double noise) -> std::optional<double> {
    if (!plan.expected_mixing || plan.split.noise != with_few_digits(noise)) {
      split_at(with_few_digits(noise));
      plan.expected_mixing = expected_mixing(plan.placed, plan.degrees, plan.split,
                                             laws_.planting.connection, seed.split(kEstimate));
    }
    return *plan.expected_mixing - mu;
  };
  const RootSearch search{
      .low = 0, .high = 1, .guess = mu, .slope = 0.95, .tolerance = 5e-4, .resolution = 2e-4};
  miss(search.nearest(miss).value());
}

void Abcd::require_mixing(const Plan& plan) const {
  const Planting& model = laws_.planting;
  const double found = plan.expected_mixing.value_or(model.mixing.mu);
  if (std::abs(found - model.mixing.mu) <= MixingQuality::tolerance(typical_)) return;
  const bool is_low = found < model.mixing.mu;
  throw BadDraw{fmt::format("{} {} gives a mixing of {:.3f}, and no noise comes nearer to {}",
                            model.name("noise"), plan.split.noise, found, model.mixing.mu),
                false,
                is_low
                    ? fmt::format("Lower {}, or make the communities smaller", model.name("mixing"))
                    : fmt::format("Raise {}, make the communities larger, or have fewer outliers "
                                  "or less overlap",
                                  model.name("mixing"))};
}

Blueprint Abcd::draw(Seed seed, unsigned attempt, Steps steps) const {
  Plan drawn = plan(seed, attempt, steps);
  require_mixing(drawn);
  const Seed own = seed.split(attempt);
  Buffer<Degree>& ends = drawn.split.background;
  const Count internal_edges =
      drawn.degrees.sorted().edges() - std::accumulate(ends.begin(), ends.end(), Count{0}) / 2;
  const Background background =
      background_of(std::move(ends), internal_edges, drawn.placed.memberships,
                    static_cast<Community>(drawn.placed.seating.communities()), laws_.planting,
                    own.split(kBackground));
  auto truth = std::make_shared<AbcdTruth>(laws_, drawn, background.counts, attempt);
  const auto communities =
      std::make_shared<CommunityLayer>(std::move(drawn.placed.seating), nullptr, internal_edges,
                                       own.split(kCommunities), cohesion_of(laws_));
  communities->set_relay(background.of_communities);
  if (const auto census = communities->census()) census->expect_further_edges();
  return {std::move(truth),
          {{kCommunityGraphs, communities}, {kBackgroundGraph, background.layer}},
          own.split(kMending)};
}

unsigned Abcd::most_attempts() const { return attempts_for(typical_.edges(), laws_.members()); }

std::string Abcd::advice() const {
  const Planting& model = laws_.planting;
  const std::string noise = model.name(laws_.options.noise ? "noise" : "mixing");
  if (model.connection.is_wanted())
    return fmt::format("Raise the smallest degree or {}{}", noise,
                       laws_.options.overlaps() ? ", or have less overlap" : "");
  return fmt::format("Lower {} {}, raise {} {}, or raise {}", model.name("max-degree"),
                     model.degrees.largest(), model.name("max-community"),
                     model.largest_community(), noise);
}

extern const ModelDescriptor kAbcd{
    .family = "abcd",
    .selector = "",
    .groups = {&kGraphSizeOptions, &kDegreeLawOptions, &kMixingOptions, &kSizeLawOptions,
               &kOutlierOptions, &kAbcdOptions, &kConnectedOptions, &kMinCutOptions,
               &kWeightOptions},
    .columns = {&kCommunitiesColumn},
    .resolve = resolve_laws<AbcdLaws>,
    .make = make};

}  // namespace lfrgen
