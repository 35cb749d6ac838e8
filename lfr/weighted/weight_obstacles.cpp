#include "lfr/weighted/weight_obstacles.hpp"

#include "core/support/error_text.hpp"
#include "core/support/portable_math.hpp"

namespace lfrgen {
namespace {

double strength_of(const WeightLaw& weights, Degree degree) {
  return power(degree, weights.strength_exponent.value());
}

/// The strength of a node with only internal edges is all internal, and the other way round.
Obstacle share_obstacle(const Planting& model, const WeightLaw& weights,
                        const DegreeSequence& degrees, double caution) {
  const Spelling& names = model.names();
  const double wanted = weights.mixing.value();
  const double mu = model.mixing.mu;
  if ((wanted == 0) != (mu == 0) || (wanted == 1) != (mu == 1)) {
    return fmt::format("every weight is positive, so {} {} does not go with {} {}",
                       names("weight-mixing"), wanted, names("mixing"), mu);
  }
  double total = 0;
  double only_internal = 0;
  double only_external = 0;
  for (const ValueGroup group : degrees.groups()) {
    const Mixing::Range range = model.mixing.rounded(group.value);
    const double up = range.high > range.low ? model.mixing.target(group.value) - range.low : 0;
    const double strength = group.count * strength_of(weights, group.value);
    total += strength;
    if (range.low == 0) only_internal += (1 - up) * strength;
    if (range.high == group.value) only_external += (range.low == group.value ? 1 : up) * strength;
  }
  // A node without external in-arcs may still have such out-arcs.
  if (model.is_directed() || total == 0 || mu == 0 || mu == 1) return std::nullopt;
  const double least = caution * only_external / total;
  const double most = 1 - caution * only_internal / total;
  if (wanted > least - 0.002 && wanted < most + 0.002) return std::nullopt;
  return fmt::format(
      "at {} {} so many nodes have only internal or only external edges that {} {} is not between "
      "{:.3f} and {:.3f}",
      names("mixing"), mu, names("weight-mixing"), wanted, least, most);
}

/// No node can have more strength than its neighbours together.
Obstacle strength_obstacle(const Planting& model, const WeightLaw& weights,
                           const DegreeSequence& degrees, double caution) {
  const Spelling& names = model.names();
  const auto ends = static_cast<double>(degrees.ends());
  const double out = model.degrees.out_degrees == OutDegreeRule::kEven ? ends / degrees.nodes() : 0;
  double of_neighbour = 0;
  std::array<double, 3> nodes_of_degree{};
  for (const ValueGroup group : degrees.groups()) {
    of_neighbour += group.count * (group.value + out) / (ends + out * degrees.nodes()) *
                    power(group.value + out, *weights.strength_exponent);
    if (group.value < nodes_of_degree.size()) nodes_of_degree[group.value] = group.count;
  }
  const double hub = degrees.max() + out;
  if (const double needed = power(hub, *weights.strength_exponent);
      caution * needed > hub * of_neighbour) {
    return fmt::format(
        "a node of degree {:.0f} needs the strength {:.4g} at {} {}, and its neighbours have about "
        "{:.4g} together",
        hub, needed, names("strength-exponent"), *weights.strength_exponent, hub * of_neighbour);
  }
  const double leaf = nodes_of_degree[1] / ends;
  const double paths = nodes_of_degree[2] * leaf * leaf;
  if (model.is_directed() || weights.strength_exponent == 1 || paths < (caution > 1 ? 0.01 : 3))
    return std::nullopt;
  return fmt::format(
      "about {:.0f} nodes of degree 2 will lie between two of degree 1, which cannot give them the "
      "strength {:.3g} of {} {}",
      paths, strength_of(weights, 2), names("strength-exponent"), *weights.strength_exponent);
}

}  // namespace

Obstacle weight_obstacle(const Planting& model, const WeightLaw& weights,
                         const DegreeSequence& degrees, double caution) {
  if (Obstacle obstacle = share_obstacle(model, weights, degrees, caution)) return obstacle;
  return weights.tolerates_strengths || degrees.ends() == 0
             ? std::nullopt
             : strength_obstacle(model, weights, degrees, caution);
}

}  // namespace lfrgen
