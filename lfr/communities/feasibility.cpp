#include "lfr/communities/feasibility.hpp"

#include <cmath>

#include "core/support/error_text.hpp"
#include "core/support/function_ref.hpp"
#include "lfr/communities/obstacles.hpp"
#include "lfr/hierarchical/macro_level.hpp"
#include "lfr/weighted/weight_obstacles.hpp"

namespace lfrgen {
namespace {

/// `from`, and then values that move towards `to`: `singles` steps of one, and then growing ones.
std::vector<Count> towards(Count from, Count to, Count singles = 3) {
  std::vector<Count> values{from};
  const Count distance = std::max(from, to) - std::min(from, to);
  for (Count step = 0; step < distance;) {
    step = std::min(distance, step + 1 + step / singles);
    values.push_back(to > from ? from + step : from - step);
  }
  return values;
}

/// The value between `from`, which fails, and `to` that is nearest to `from` and works.
std::optional<Count> nearest(Count from, Count to, Count singles, FunctionRef<bool(Count)> works) {
  Count bad = from;
  for (Count good : towards(from, to, singles)) {
    if (!works(good)) {
      bad = good;
      continue;
    }
    while (std::max(good, bad) - std::min(good, bad) > 1) {
      const Count middle = (good + bad) / 2;
      (works(middle) ? good : bad) = middle;
    }
    return good;
  }
  return std::nullopt;
}

/// What is to be feasible. With hubs, the largest degrees may be made to overlap.
enum class Scope { kDegrees, kCommunities, kCommunitiesWithHubs };

/// For a model that has all its bounds. It makes as few hubs overlap as will do.
Obstacle seat(LfrParameters& model, Scope scope, const DegreeSequence& degrees) {
  if (scope != Scope::kCommunitiesWithHubs) return community_obstacle(model, degrees);
  const auto obstacle_from = [&](Count degree) {
    model.hub_degree = degree;
    return community_obstacle(model, degrees);
  };
  const Count lowest = Count{degrees[model.overlapping_nodes]} + 1;
  const Count none = std::max(Count{model.degrees.largest()} + 1, lowest);
  if (Obstacle obstacle = obstacle_from(lowest)) return obstacle;
  return obstacle_from(
      nearest(none, lowest, 1, [&](Count from) { return !obstacle_from(from); }).value());
}

/// Gives `min` and `max` the first values at which `obstacle_of` finds nothing, from the preferred
/// `low` and `high` outwards. One that is set stays. Otherwise returns the first obstacle.
Obstacle complete_range(LfrParameters& model, std::optional<Node> LfrParameters::*min,
                        std::optional<Node> LfrParameters::*max, Count low, Count high,
                        FunctionRef<Obstacle(LfrParameters&)> obstacle_of) {
  Obstacle first_obstacle;
  for (const Count most :
       towards(high, model.*max ? high : std::min<Count>(model.nodes(), 4 * high))) {
    for (const Count least : towards(low, model.*min ? low : divide_up(low, 4))) {
      LfrParameters candidate = model;
      candidate.*min = least;
      candidate.*max = most;
      const Obstacle obstacle = obstacle_of(candidate);
      if (!obstacle) {
        model = candidate;
        return std::nullopt;
      }
      if (!first_obstacle) first_obstacle = obstacle;
    }
  }
  return first_obstacle;
}

/// By preference, even the smallest macro community has room for the largest micro one.
Obstacle complete_macro_communities(LfrParameters& model, const DegreeSequence& degrees) {
  const Count nodes = model.nodes();
  const Count low = model.min_macro_community.value_or(
      std::min<Count>({2 * Count{model.largest_community()}, divide_up(nodes, 4),
                       model.max_macro_community.value_or(nodes)}));
  const Count high =
      model.max_macro_community.value_or(std::max(low, std::min(5 * low, nodes / 2)));
  return complete_range(
      model, &LfrParameters::min_macro_community, &LfrParameters::max_macro_community, low, high,
      [&](LfrParameters& candidate) { return macro_obstacle(candidate, degrees); });
}

/// Tries values for the missing community bounds, the nearest to the extreme degrees first.
Obstacle complete_communities(LfrParameters& model, Scope scope, const DegreeSequence& degrees) {
  if (model.given_sizes) return seat(model, scope, degrees);
  const Count nodes = model.nodes();
  const Count low = model.min_community.value_or(
      std::min<Count>(std::max(degrees.min() + 1, 3U), model.max_community.value_or(nodes)));
  const Count high = model.max_community.value_or(
      std::min(nodes, std::max(Count{model.degrees.largest()} + 1, 3 * low)));
  return complete_range(model, &LfrParameters::min_community, &LfrParameters::max_community, low,
                        high,
                        [&](LfrParameters& candidate) { return seat(candidate, scope, degrees); });
}

/// For a model that has the bounds of its degrees and of its (micro) communities.
Obstacle complete_variants(LfrParameters& model, const DegreeSequence& degrees) {
  if (model.weight_mixing && !model.mixing.by_node) {
    if (Obstacle obstacle = weight_obstacle(model, degrees)) return obstacle;
  }
  return model.macro_mixing ? complete_macro_communities(model, degrees) : std::nullopt;
}

/// Steps grow on the way down from the preferred maximum. At the lowest all degrees may be equal
/// and their sum odd, so the one above it is tried last.
std::vector<Count> maxima_to_try(const DegreeParameters& degrees) {
  std::vector<Count> maxima = towards(degrees.preferred_max(), degrees.lowest_max());
  if (degrees.preferred_max() > degrees.lowest_max()) maxima.push_back(degrees.lowest_max() + 1);
  return maxima;
}

Obstacle complete_bounds(LfrParameters& model, Scope scope, DegreeSequence& typical) {
  const DegreeParameters& degrees = model.degrees;
  const bool fixed = degrees.given || degrees.max;
  Obstacle first_obstacle;
  for (const Count max : fixed ? std::vector<Count>{degrees.largest()} : maxima_to_try(degrees)) {
    LfrParameters candidate = model;
    if (!fixed) candidate.degrees.max = max;
    Obstacle obstacle = candidate.degrees.obstacle(typical);
    if (!obstacle && scope != Scope::kDegrees)
      obstacle = complete_communities(candidate, scope, typical);
    if (!obstacle) obstacle = complete_variants(candidate, typical);
    if (!obstacle) {
      model = candidate;
      return std::nullopt;
    }
    if (!first_obstacle) first_obstacle = obstacle;
  }
  return first_obstacle;
}

Obstacle complete_with_hubs(LfrParameters& model, bool communities, DegreeSequence& typical) {
  Obstacle obstacle =
      complete_bounds(model, communities ? Scope::kCommunities : Scope::kDegrees, typical);
  const bool has_choice = model.overlapping_nodes > 0 && model.overlapping_nodes < model.nodes();
  if (!obstacle || !has_choice || !model.revision().makes_room_for_hubs()) return obstacle;
  return complete_bounds(model, Scope::kCommunitiesWithHubs, typical);
}

/// Fills in all missing bounds, or leaves the model alone and returns the obstacle.
Obstacle complete(LfrParameters& model, bool communities, DegreeSequence& typical) {
  Obstacle obstacle = complete_with_hubs(model, communities, typical);
  if (!obstacle || !model.revision().makes_room_for_hubs()) return obstacle;
  LfrParameters lowered;
  const auto works = [&](Count by) {
    (lowered = model).degrees.max_lowered_by = static_cast<Degree>(by);
    return !complete_with_hubs(lowered, communities, typical);
  };
  const Count idle = model.degrees.idle_degrees();
  if (idle == 0 || !works(idle)) return obstacle;
  // The bounds are settled first, so that a manifest, which has them, leads to the same maximum.
  model.min_community = lowered.min_community;
  model.max_community = lowered.max_community;
  model.min_macro_community = lowered.min_macro_community;
  model.max_macro_community = lowered.max_macro_community;
  works(nearest(0, idle, 1, works).value());
  model = lowered;
  return std::nullopt;
}

/// Collects the nearest value of each option that would work if it alone were changed.
class Advice {
 public:
  Advice(const LfrParameters& model, bool communities) : model_(model), communities_(communities) {}

  /// `value` counts steps of 1 / `steps`.
  void vary(std::string_view option, double value, double steps, Count low, Count high,
            FunctionRef<void(LfrParameters&, double)> set) {
    const auto works = [&](Count candidate) {
      LfrParameters changed = model_;
      changed.caution = 1.5;
      set(changed, static_cast<double>(candidate) / steps);
      DegreeSequence typical;
      // Lowering the maximum too would take three times as long.
      return !complete_with_hubs(changed, communities_, typical);
    };
    const Count from =
        std::clamp(static_cast<Count>(std::llround(value * steps)), low, std::max(low, high));
    // What works need not be an interval, so the search is fine where a check is cheap.
    const Count singles = model_.degrees.max && model_.degrees.largest() < 1000 ? 64 : 3;
    const auto down = nearest(from, low, singles, works);
    const auto up = nearest(from, down ? std::min(high, 2 * from - *down) : high, singles, works);
    if (!up && !down) return;
    text_ += fmt::format("{} {} {}", text_.empty() ? "" : ",", option,
                         static_cast<double>(up ? *up : *down) / steps);
  }

  std::string text() const {
    if (text_.empty())
      return "No change of a single option removes every obstacle; start with those named here";
    return "Any one of these would work:" + text_;
  }

 private:
  const LfrParameters& model_;
  bool communities_;
  std::string text_;
};

std::string advise(const LfrParameters& model, bool communities) {
  Advice advice(model, communities);
  const ParameterNames& names = model.names();
  const DegreeParameters& degrees = model.degrees;
  const Count nodes = model.nodes();
  const auto count = [&](std::string_view option, std::optional<Node> value, Count low, Count high,
                         auto field) {
    if (!value) return;
    advice.vary(option, *value, 1, low, high,
                [&](LfrParameters& m, double x) { field(m) = static_cast<Node>(x); });
  };
  const Count most_degree =
      std::min<Count>(nodes - 1, 16 * Count{std::max(degrees.largest(), degrees.lowest_max())});
  count(
      names.max_degree, degrees.max, 1, most_degree,
      [](LfrParameters & m) -> auto& { return m.degrees.max; });
  count(
      names.min_degree, degrees.min, 1, most_degree,
      [](LfrParameters & m) -> auto& { return m.degrees.min; });
  if (degrees.average) {
    advice.vary(names.average_degree, *degrees.average, 10, 10, 10 * most_degree,
                [](LfrParameters& m, double x) { m.degrees.average = x; });
  }
  if (communities) {
    count(
        names.max_community, model.max_community, 1, nodes,
        [](LfrParameters & m) -> auto& { return m.max_community; });
    count(
        names.min_community, model.min_community, 1, nodes,
        [](LfrParameters & m) -> auto& { return m.min_community; });
    if (!model.mixing.by_node)
      advice.vary(names.mixing, model.mixing.mu, 100, 0, 100,
                  [](LfrParameters& m, double x) { m.mixing.mu = x; });
  }
  if (communities && model.overlapping_nodes > 0) {
    count(
        names.overlapping_nodes, model.overlapping_nodes, 0, nodes,
        [](LfrParameters & m) -> auto& { return m.overlapping_nodes; });
    count(
        names.memberships, model.memberships, 2, model.memberships,
        [](LfrParameters & m) -> auto& { return m.memberships; });
  }
  count(
      names.max_macro_community, model.max_macro_community, 1, nodes,
      [](LfrParameters & m) -> auto& { return m.max_macro_community; });
  count(
      names.min_macro_community, model.min_macro_community, 1, nodes,
      [](LfrParameters & m) -> auto& { return m.min_macro_community; });
  const auto real = [&](std::string_view option, std::optional<double> LfrParameters::*field,
                        double steps, Count high) {
    if (model.*field)
      advice.vary(option, *(model.*field), steps, 0, high,
                  [&](LfrParameters& m, double x) { m.*field = x; });
  };
  real(names.macro_mixing, &LfrParameters::macro_mixing, 100, 100);
  real(names.weight_mixing, &LfrParameters::weight_mixing, 100, 100);
  real(names.strength_exponent, &LfrParameters::strength_exponent, 10, 50);
  if (!degrees.given && !model.given_sizes && !model.mixing.by_node) {
    count(
        names.nodes, degrees.nodes, 2, std::min(kMaxNodes, 16 * nodes),
        [](LfrParameters & m) -> auto& { return m.degrees.nodes; });
  }
  return advice.text();
}

DegreeSequence resolve(LfrParameters& model, bool communities) {
  model.hub_degree.reset();
  model.degrees.max_lowered_by = 0;
  DegreeSequence typical;
  const Obstacle obstacle = complete(model, communities, typical);
  if (!obstacle) return typical;
  if (model.degrees.given && model.degrees.obstacle(typical)) refuse("{}", *obstacle);
  refuse("{}. {}", *obstacle, advise(model, communities));
}

}  // namespace

DegreeSequence resolve(LfrParameters& model) { return resolve(model, true); }

bool is_feasible(LfrParameters model) {
  DegreeSequence typical;
  return !complete(model, true, typical);
}

void widen_communities(LfrParameters& model) {
  const auto works = [&](std::optional<Node> min, std::optional<Node> max) {
    LfrParameters wider = model;
    wider.min_community = min;
    wider.max_community = max;
    return is_feasible(wider);
  };
  std::optional<Node>& min = model.min_community;
  std::optional<Node>& max = model.max_community;
  const auto raised = [&](std::optional<Node> low) -> std::optional<Count> {
    if (!max) return works(low, max) ? std::optional<Count>(0) : std::nullopt;
    return nearest(*max, std::max(*max, model.nodes()), 3,
                   [&](Count high) { return works(low, high); });
  };
  if (min && max && *min > *max) return;
  if (works(min, max) || !works(1, model.nodes())) return;
  if (min && !raised(min))
    min = nearest(*min, 1, 3, [&](Count low) { return raised(low).has_value(); }).value_or(*min);
  if (max) max = raised(min).value_or(*max);
}

DegreeSequence resolve(DegreeParameters& model) {
  LfrParameters whole;
  whole.degrees = model;
  DegreeSequence typical = resolve(whole, false);
  model = whole.degrees;
  return typical;
}

}  // namespace lfrgen
