#include "lfr/planted/planted_laws.hpp"

#include "lfr/communities/obstacles.hpp"
#include "lfr/weighted/weight_obstacles.hpp"
#include "model/options/connection.hpp"

namespace lfrgen {
namespace {

/// For a model that has all its bounds. `with_hubs` makes as few hubs overlap as will do.
Obstacle seat(Planting& model, bool with_hubs, const DegreeSequence& degrees) {
  if (!with_hubs) return community_obstacle(model, degrees);
  const auto obstacle_from = [&](Count degree) {
    model.overlap.hub_degree = degree;
    return community_obstacle(model, degrees);
  };
  const Count lowest = Count{degrees[model.overlap.nodes]} + 1;
  const Count none = std::max(Count{model.degrees.largest()} + 1, lowest);
  if (Obstacle obstacle = obstacle_from(lowest)) return obstacle;
  return obstacle_from(
      nearest(none, lowest, 1, [&](Count from) { return !obstacle_from(from); }).value());
}

}  // namespace

PlantedLaws PlantedLaws::of(const Arguments& arguments, const GivenInputs& given) {
  return {{arguments.get<DegreeLaw>(),
           given.mixing(arguments.get<MixingChoice>()),
           arguments.get<SizeLaw>(),
           arguments.get<Overlap>(),
           {},
           arguments.get<Connection>(),
           arguments.get_or_defaults<Outliers>().nodes},
          arguments.get<WeightLaw>()};
}

void PlantedLaws::store(Arguments& arguments) const {
  arguments.get<DegreeLaw>() = planting.degrees;
  arguments.get<SizeLaw>() = planting.sizes;
  arguments.get<Overlap>() = planting.overlap;
}

Obstacle PlantedLaws::complete(DegreeSequence& typical, double caution) {
  return complete(typical, caution, [](const Planting&) { return Obstacle(); });
}

Obstacle PlantedLaws::complete(DegreeSequence& typical, double caution,
                               FunctionRef<Obstacle(const Planting&)> further) {
  if (Obstacle obstacle = planting.outlier_obstacle()) return obstacle;
  planting.overlap.hub_degree.reset();
  const auto complete_all = [&](bool with_hubs) {
    return try_maxima(planting.degrees, typical, [&](const DegreeLaw& law) {
      Planting candidate = planting;
      candidate.degrees = law;
      Obstacle obstacle =
          complete_bounds(candidate.sizes, candidate.members(), typical.min(), law.largest(),
                          [&] { return seat(candidate, with_hubs, typical); });
      if (!obstacle && weights.mixing && !candidate.mixing.by_node)
        obstacle = weight_obstacle(candidate, weights, typical, caution);
      if (!obstacle) obstacle = further(candidate);
      if (!obstacle) planting = candidate;
      return obstacle;
    });
  };
  Obstacle obstacle = complete_all(false);
  const bool has_choice = planting.overlap.nodes > 0 && planting.overlap.nodes < planting.members();
  if (!obstacle || !has_choice || !planting.revision().makes_room_for_hubs()) return obstacle;
  return complete_all(true);
}

Dials PlantedLaws::dials() {
  return dials([](Dials&) {});
}

Dials PlantedLaws::dials(FunctionRef<void(Dials&)> add_further) {
  const Count nodes = planting.nodes();
  Dials dials;
  dials.add_degrees(planting.degrees);
  dials.add_whole("max-community", planting.sizes.max, 1, nodes);
  dials.add_whole("min-community", planting.sizes.min, 1, nodes);
  if (!planting.mixing.by_node) dials.add_real("mixing", planting.mixing.mu, 100, 0, 100);
  if (Overlap& overlap = planting.overlap; overlap.nodes > 0) {
    dials.add_whole("overlapping-nodes", overlap.nodes, 0, nodes);
    dials.add_whole("memberships", overlap.memberships, 2, overlap.memberships);
  }
  if (planting.outliers > 0) dials.add_whole("outliers", planting.outliers, 0, nodes);
  add_further(dials);
  dials.add_real("weight-mixing", weights.mixing, 100, 0, 100);
  dials.add_real("strength-exponent", weights.strength_exponent, 10, 0, 50);
  if (!planting.sizes.given && !planting.mixing.by_node) dials.add_nodes(planting.degrees);
  return dials;
}

}  // namespace lfrgen
