#include "havel_hakimi/power_law.hpp"

#include <cmath>

#include "core/support/portable_math.hpp"
#include "core/support/portions.hpp"

namespace lfrgen {
namespace {

/// The branches of a draw's seed.
enum Branch : Count { kValues, kSum };

Count sum_of(const std::vector<ValueGroup>& groups) {
  Count sum = 0;
  for (const ValueGroup group : groups) sum += Count{group.value} * group.count;
  return sum;
}

/// One of the equally likely parts of a law, counted from the top, and the values that it spans.
struct Stratum {
  Node index;
  Degree highest;
  Degree lowest;
};

/// Moves up to `steps` values by one, evenly spread over those that are not at `limit` yet.
Count nudge(std::vector<ValueGroup>& groups, Count steps, bool up, Degree limit, Random& random) {
  Count movable = 0;
  for (const ValueGroup group : groups) movable += group.value != limit ? group.count : 0;
  steps = std::min(steps, movable);
  ValueTable counts(groups.front().value + 1);
  Portions portions(steps, movable, random.below(movable));
  for (const ValueGroup group : groups) {
    const Node moved = group.value != limit ? portions.next(group.count) : 0;
    if (moved > 0) counts[up ? group.value + 1 : group.value - 1] += moved;
    if (moved < group.count) counts[group.value] += group.count - moved;
  }
  groups = counts.groups();
  return steps;
}

}  // namespace

PowerLaw::PowerLaw(Degree min, Degree max, double exponent) : PowerLaw(max, exponent) {
  while (min_ > min) lower_minimum(1);
}

double PowerLaw::weight(Degree value) const {
  const double x = value;
  if (exponent_ == 1) return 1 / x;
  if (exponent_ == 2) return 1 / (x * x);
  return exponential(-exponent_ * logarithm(x));
}

void PowerLaw::lower_minimum(double part) {
  const double added = part * weight(--min_);
  total_ += added;
  weighted_ += added * min_;
}

PowerLaw PowerLaw::with_mean(double mean, Degree max, double exponent) {
  PowerLaw law(max, max, exponent);
  while (law.min_ > 1 && law.mean() > mean) {
    const Degree next = law.min_ - 1;
    // The share of the next value's weight that would bring the mean down to the target.
    const double part =
        next < mean ? (law.weighted_ - mean * law.total_) / ((mean - next) * law.weight(next)) : 1;
    law.lower_minimum(std::min(part, 1.0));
    if (part < 1) break;
  }
  return law;
}

template <class Visit>
void PowerLaw::for_each_tail(Node n, Visit visit) const {
  double above = 0;
  for (Degree value = max_; value > min_; --value) {
    above += weight(value);
    visit(value, std::min(above / total_, 1.0) * n);
  }
}

Degree PowerLaw::reach(Node n, double expected) const {
  Degree highest = max_;
  for_each_tail(
      n, [&](Degree value, double tail) { highest = tail <= expected ? value - 1 : highest; });
  return highest;
}

std::vector<ValueGroup> PowerLaw::draw(Node n, Seed seed) const {
  std::vector<ValueGroup> groups;
  Node drawn = 0;
  const auto draw_up_to = [&](Degree value, Node reached) {
    if (reached > drawn) groups.push_back({value, reached - drawn});
    drawn = reached;
  };
  for_each_tail(n, [&](Degree value, double tail) {
    // Stratum i holds one point, at i plus a uniform fraction.
    const auto stratum = static_cast<Node>(tail);
    draw_up_to(value, stratum + (Random(seed.split(stratum)).unit() < tail - stratum ? 1 : 0));
  });
  draw_up_to(min_, n);
  return groups;
}

// Each value goes the same part of the way to its stratum's end. So the wide strata of the tail,
// whose luck made the sum miss, take most of the steps.
Count PowerLaw::move_within_strata(std::vector<ValueGroup>& groups, Count steps, bool up,
                                   Random& random) const {
  const SortedValues drawn(groups);
  std::vector<Stratum> strata;
  for_each_tail(drawn.size(), [&](Degree value, double tail) {
    const auto index = static_cast<Node>(tail);
    if (index == tail) return;
    if (strata.empty() || strata.back().index != index) strata.push_back({index, value, value});
    strata.back().lowest = value - 1;
  });
  const auto room_in = [&](Stratum stratum) {
    return up ? stratum.highest - drawn[stratum.index] : drawn[stratum.index] - stratum.lowest;
  };
  Count room = 0;
  for (const Stratum stratum : strata) room += room_in(stratum);
  if (room == 0) return 0;

  ValueTable counts(max_);
  for (const ValueGroup group : groups) counts[group.value] = group.count;
  Portions portions(std::min(steps, room), room, random.below(room));
  for (const Stratum stratum : strata) {
    const Degree value = drawn[stratum.index];
    const Degree moved = portions.next(room_in(stratum));
    --counts[value];
    ++counts[up ? value + moved : value - moved];
  }
  groups = counts.groups();
  return std::min(steps, room);
}

std::vector<ValueGroup> PowerLaw::draw_with_sum(Node n, Count sum, Seed seed, SumRule rule) const {
  std::vector<ValueGroup> groups = draw(n, seed.split(kValues));
  Random random(seed.split(kSum));
  const Count drawn = sum_of(groups);
  const bool up = drawn < sum;
  Count gap = up ? sum - drawn : drawn - sum;
  if (gap > 0 && rule == SumRule::kWithinStrata) gap -= move_within_strata(groups, gap, up, random);
  while (gap > 0) gap -= nudge(groups, gap, up, up ? max_ : min_, random);
  return groups;
}

DegreeSequence draw_degrees(const PowerLaw& law, Node n, Seed seed, SumRule rule) {
  const Count lowest = Count{n} * law.min();
  const Count highest = Count{n} * law.max();
  Count sum = 2 * static_cast<Count>(std::llround(law.mean() * n / 2));
  if (sum < lowest) sum += 2;
  if (sum > highest) sum -= 2;
  return DegreeSequence(law.draw_with_sum(n, std::clamp(sum, lowest, highest), seed, rule));
}

}  // namespace lfrgen
