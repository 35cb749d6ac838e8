#include "abcd/abcd_laws.hpp"

#include <cmath>

#include "abcd/point_cloud.hpp"
#include "core/options/bindings.hpp"
#include "model/options/finishers.hpp"
#include "model/options/method.hpp"

namespace lfrgen {
namespace {

using namespace rows;

OptionRows abcd_rows() {
  return {
      {"ABCD",
       "noise",
       real(&AbcdOptions::noise, "XI", 0, 1),
       "share of each node's edges in the background graph, which ignores the communities; "
       "instead of --mixing",
       kSweeps | kTolerant,
       {"mixing"}},
      {"ABCD", "mean-memberships", real(&AbcdOptions::mean_memberships, "ETA", 1, 100),
       "mean number of communities of a node (1)", kSweeps},
      {"ABCD", "dimension", whole(&AbcdOptions::dimension, "N", 1, 64),
       "with overlap: dimension of the space in which neighbouring communities overlap (2)",
       kSweeps},
      {"ABCD", "degree-correlation", real(&AbcdOptions::degree_correlation, "RHO", -1, 1),
       "with overlap: correlation of a node's degree and its number of communities (0)", kSweeps},
      {"ABCD", "subgraphs",
       choice(&AbcdOptions::is_uniform, {{"configuration-model", false}, {"uniform", true}}),
       "configuration models with their repeated edges switched away, as ABCD's authors make them, "
       "or uniform samples (configuration-model)"}};
}

void complete_abcd(Arguments& arguments) {
  arguments.check_apart("noise", "mixing");
  // A start or a number of rounds that the user names counts for more.
  auto& method = arguments.get<Method>();
  const auto& rule = arguments.get<Sampling>().rounds_rule;
  const bool chooses_rounds =
      !method.rounds || (arguments.gives(rule) && rule == Sampling::RoundsRule::kAuto);
  method.keeps_pairing =
      !arguments.get<AbcdOptions>().is_uniform && method.start == Start::kAuto && chooses_rounds;
  const std::optional<double>& noise = arguments.get<AbcdOptions>().noise;
  std::optional<double>& mu = arguments.get<MixingChoice>().mu;
  if (noise || mu) return;
  mu = arguments.get<WeightLaw>().mixing;
  if (!mu) arguments.required(noise, "give the background graph's share of the edges, or --mixing");
}

Node nodes_up_to(const DegreeSequence& degrees, Degree largest) {
  Node nodes = 0;
  for (const ValueGroup group : degrees.groups()) nodes += group.value <= largest ? group.count : 0;
  return nodes;
}

Obstacle outlier_obstacle(const AbcdLaws& laws, const DegreeSequence& degrees) {
  const Planting& model = laws.planting;
  const Degree largest = largest_outlier_degree(degrees, laws.likely_noise(), model.outliers);
  const Node light = nodes_up_to(degrees, largest);
  if (light >= model.outliers) return std::nullopt;
  return fmt::format(
      "in so small a background graph, an outlier finds at most {} neighbours, and only {} nodes "
      "have so few, for {} {}",
      largest, light, model.name("outliers"), model.outliers);
}

Obstacle size_obstacle(const AbcdLaws& laws) {
  const Planting& model = laws.planting;
  const Node members = laws.members();
  const double eta = laws.options.mean_memberships;
  if (Obstacle obstacle = model.size_obstacle();
      obstacle && (model.sizes.given || !laws.options.overlaps()))
    return obstacle;
  if (!laws.options.overlaps()) return std::nullopt;
  if (eta * members > kMaxNodes / 2.0)
    return fmt::format("{:.0f} memberships are above the limit of {}", eta * members,
                       kMaxNodes / 2);
  if (model.sizes.given && eta * model.largest_community() > members) {
    return fmt::format("the largest in --community-sizes would grow beyond all {} nodes at {} {}",
                       members, model.name("mean-memberships"), eta);
  }
  // On a line, many points share a position. A community has to span four of those.
  if (const Count most = Count{PointCloud::kRadius / 2} * laws.primary_sizes().smallest();
      laws.options.dimension == 1 && members > most) {
    return fmt::format(
        "{} 1 tells only {} nodes apart if communities are as small as {}; 2 has no such limit",
        model.name("dimension"), most, model.smallest_community());
  }
  if (!laws.primary_sizes().obstacle(members, members, model.names())) return std::nullopt;
  return fmt::format("no sizes from {} {} to {} {}, each divided by {} {}, add up to {} nodes",
                     model.name("min-community"), model.smallest_community(),
                     model.name("max-community"), model.sizes.largest(members),
                     model.name("mean-memberships"), eta, members);
}

Obstacle connection_obstacle(const Planting& model, const DegreeSequence& degrees) {
  if (!model.connection.is_wanted()) return std::nullopt;
  const std::string asked = model.connection.name(model.names());
  if (degrees.min() < model.least_cut()) {
    return fmt::format("{} needs a degree of {} at each node, and the smallest is {}", asked,
                       model.least_cut(), degrees.min());
  }
  if (model.least_cut() < std::max<Node>(model.smallest_community(), 2)) return std::nullopt;
  return fmt::format("{} needs communities of {} nodes or more, and the smallest may have {}",
                     asked, model.least_cut() + 1, model.smallest_community());
}

/// Hubs that fit no community give ends to the background, so this only guides a default.
bool hubs_fit(const AbcdLaws& laws) {
  const DegreeLaw& law = laws.planting.degrees;
  const double internal = 1 - laws.options.noise.value_or(laws.planting.mixing.mu);
  return law.largest() <= 2 * law.lowest_max() ||
         internal * law.largest() < laws.largest_community();
}

}  // namespace

const OptionGroup kAbcdOptions{abcd_rows, complete_abcd};

AbcdLaws AbcdLaws::of(const Arguments& arguments, const GivenInputs& given) {
  return {{.degrees = arguments.get<DegreeLaw>(),
           .mixing = given.mixing(arguments.get<MixingChoice>()),
           .sizes = arguments.get<SizeLaw>(),
           .overlap = {},
           .connection = arguments.get<Connection>(),
           .outliers = arguments.get<Outliers>().nodes},
          arguments.get<AbcdOptions>()};
}

void AbcdLaws::store(Arguments& arguments) const {
  arguments.get<DegreeLaw>() = planting.degrees;
  arguments.get<SizeLaw>() = planting.sizes;
}

Obstacle AbcdLaws::complete(DegreeSequence& typical, double /*caution*/) {
  if (Obstacle obstacle = planting.outlier_obstacle()) return obstacle;
  const bool chooses_max = !planting.degrees.max && !planting.degrees.given;
  const auto grown = [&](double size) {
    return static_cast<Count>(options.mean_memberships * size);
  };
  return try_maxima(planting.degrees, typical, [&](const DegreeLaw& law) {
    AbcdLaws candidate = *this;
    Planting& model = candidate.planting;
    model.degrees = law;
    // No sizes are refitted to the hubs, so by default the largest communities have room to spare.
    const Count largest =
        std::max<Count>(law.largest(), std::min<Count>(4 * Count{law.largest()}, members() / 4));
    Obstacle obstacle = complete_bounds(model.sizes, members(), grown(typical.min()), largest,
                                        [&] { return size_obstacle(candidate); });
    if (!obstacle) obstacle = outlier_obstacle(candidate, typical);
    if (!obstacle) obstacle = connection_obstacle(model, typical);
    if (!obstacle && chooses_max && !hubs_fit(candidate))
      obstacle = fmt::format("a node of degree {} fits no community", law.largest());
    if (!obstacle) *this = candidate;
    return obstacle;
  });
}

Dials AbcdLaws::dials() {
  Dials dials;
  dials.add_degrees(planting.degrees);
  dials.add_whole("max-community", planting.sizes.max, 1, planting.nodes());
  dials.add_whole("min-community", planting.sizes.min, 1, planting.nodes());
  dials.add_real("noise", options.noise, 100, 0, 100);
  if (planting.outliers > 0) dials.add_whole("outliers", planting.outliers, 0, planting.nodes());
  if (options.overlaps()) dials.add_real("mean-memberships", options.mean_memberships, 10, 10, 100);
  if (!planting.sizes.given) dials.add_nodes(planting.degrees);
  return dials;
}

SizeLaw AbcdLaws::primary_sizes() const {
  SizeLaw sizes = planting.sizes;
  if (sizes.given) return sizes;
  // A decimal η is a little off in binary.
  constexpr double kSlack = 1e-9;
  const double eta = options.mean_memberships;
  sizes.max = static_cast<Node>(planting.sizes.largest(members()) / eta + kSlack);
  sizes.min = static_cast<Node>(std::ceil(planting.sizes.smallest() / eta - kSlack));
  return sizes;
}

Node AbcdLaws::largest_community() const {
  const double grown = options.mean_memberships * primary_sizes().largest(members());
  return std::min(members(), static_cast<Node>(std::ceil(grown)));
}

double AbcdLaws::likely_noise() const {
  if (options.noise) return *options.noise;
  const double outside = 1 - static_cast<double>(largest_community()) / planting.nodes();
  return std::min(1.0, planting.mixing.mu / std::max(outside, 0.1));
}

Degree largest_outlier_degree(const DegreeSequence& degrees, double noise, Node outliers) {
  double in_background = 0;
  for (const ValueGroup group : degrees.groups())
    in_background += std::min(1.0, noise * group.value) * group.count;
  const double others = in_background + outliers - in_background * outliers / degrees.nodes() - 1;
  return static_cast<Degree>(std::max(0.0, others + 1e-6));
}

}  // namespace lfrgen
