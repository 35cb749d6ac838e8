#include "model/feasibility.hpp"

#include <cmath>

namespace lfrgen {
namespace {

/// Steps grow on the way down from the preferred maximum. At the lowest all degrees may be equal
/// and their sum odd, so the one above it is tried last.
std::vector<Count> maxima_to_try(const DegreeLaw& degrees) {
  std::vector<Count> maxima = towards(degrees.preferred_max(), degrees.lowest_max());
  if (degrees.preferred_max() > degrees.lowest_max()) maxima.push_back(degrees.lowest_max() + 1);
  return maxima;
}

struct DegreesAlone {
  DegreeLaw law;

  DegreeLaw& degrees() { return law; }
  Obstacle complete(DegreeSequence& typical, double /*caution*/) {
    return try_maxima(law, typical, [&](const DegreeLaw& candidate) {
      law = candidate;
      return Obstacle();
    });
  }
  Dials dials() {
    Dials dials;
    dials.add_degrees(law);
    dials.add_nodes(law);
    return dials;
  }
};

}  // namespace

std::vector<Count> towards(Count from, Count to, Count singles) {
  std::vector<Count> values{from};
  const Count distance = std::max(from, to) - std::min(from, to);
  for (Count step = 0; step < distance;) {
    step = std::min(distance, step + 1 + step / singles);
    values.push_back(to > from ? from + step : from - step);
  }
  return values;
}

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

Obstacle try_maxima(const DegreeLaw& law, DegreeSequence& typical,
                    FunctionRef<Obstacle(const DegreeLaw&)> obstacle_of) {
  const bool fixed = law.given || law.max;
  Obstacle first_obstacle;
  for (const Count max : fixed ? std::vector<Count>{law.largest()} : maxima_to_try(law)) {
    DegreeLaw candidate = law;
    if (!fixed) candidate.max = max;
    Obstacle obstacle = candidate.obstacle(typical);
    if (!obstacle) obstacle = obstacle_of(candidate);
    if (!obstacle) return std::nullopt;
    if (!first_obstacle) first_obstacle = obstacle;
  }
  return first_obstacle;
}

void Dials::add_degrees(DegreeLaw& law) {
  const Count most =
      std::min<Count>(law.nodes - 1, 16 * Count{std::max(law.largest(), law.lowest_max())});
  add_whole("max-degree", law.max, 1, most);
  add_whole("min-degree", law.min, 1, most);
  add_real("average-degree", law.average, 10, 10, 10 * most);
}

void Dials::add_nodes(DegreeLaw& law) {
  if (!law.given) add_whole("nodes", law.nodes, 2, std::min(kMaxNodes, 16 * Count{law.nodes}));
}

std::string Dials::advise(const DegreeLaw& law,
                          FunctionRef<bool(const Dial&, double)> works) const {
  // What works need not be an interval, so the search is fine where a check is cheap.
  const Count singles = law.max && law.largest() < 1000 ? 64 : 3;
  std::string text;
  for (const Dial& dial : all_) {
    const auto value_at = [&](Count step) { return static_cast<double>(step) / dial.steps; };
    const auto works_at = [&](Count step) { return works(dial, value_at(step)); };
    const Count from = std::clamp(static_cast<Count>(std::llround(dial.value * dial.steps)),
                                  dial.low, std::max(dial.low, dial.high));
    const auto down = nearest(from, dial.low, singles, works_at);
    const auto up =
        nearest(from, down ? std::min(dial.high, 2 * from - *down) : dial.high, singles, works_at);
    if (up || down)
      text += fmt::format("{} {} {}", text.empty() ? "" : ",", law.names(dial.option),
                          value_at(up ? *up : *down));
  }
  return text.empty()
             ? "No change of a single option removes every obstacle; start with those named here"
             : "Any one of these would work:" + text;
}

DegreeSequence resolve(DegreeLaw& law, Advice advice) {
  DegreesAlone alone{law};
  DegreeSequence typical = resolve(alone, advice);
  law = alone.law;
  return typical;
}

bool is_accepted(FunctionRef<void()> check) {
  try {
    check();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace lfrgen
