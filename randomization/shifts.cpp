#include "randomization/shifts.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/portable_math.hpp"
#include "havel_hakimi/tiled_pairing.hpp"
#include "randomization/relaxation.hpp"

namespace lfrgen {
namespace {

/// What may be left of a shift.
constexpr double kTolerance = 0.01;
/// What a pass leaves of a rule's shift does not fall with the degrees.
constexpr double kMostTimesAPass = 7;

/// How often a switch of the rewiring meets an edge that is there already. Beyond a quarter the
/// crowding overstates that.
double collisions(const DegreeSequence& degrees) { return std::min(0.25, crowding(degrees)); }

double root_of_edges(const DegreeSequence& degrees) {
  return std::sqrt(static_cast<double>(degrees.edges()));
}

}  // namespace

// It has all its own edges, where a uniform sample has about ν²/4 of them.
double shift_of_any_start(const DegreeSequence& degrees) {
  return std::max(1.5 * root_of_edges(degrees),
                  2 * static_cast<double>(degrees.edges()) / (excess_degree(degrees) + 1));
}

double shift_of_collisions(const DegreeSequence& degrees) {
  return collisions(degrees) * root_of_edges(degrees);
}

// A pair that expects λ edges is an edge about λ²/2 too often, and deviates by about √λ.
double shift_of_pairing(const DegreeSequence& degrees) {
  const auto ends = static_cast<double>(degrees.ends());
  double cubes = 0;
  for (const ValueGroup group : degrees.groups())
    cubes += group.value * (group.value - 1.0) * (group.value - 1.0) * group.count;
  const double among_hubs = cubes / (ends * std::sqrt(8 * ends));
  return std::max(shift_of_collisions(degrees), std::min(among_hubs, root_of_edges(degrees) / 4));
}

// A rewired edge lands in the wrong place only where another edge or the rule is in its way.
double shift_of_rewiring(const DegreeSequence& degrees, double share, double rewired) {
  return rewired * (collisions(degrees) + share) * root_of_edges(degrees);
}

double times_for(double shift) { return shift > kTolerance ? logarithm(shift / kTolerance) : 0; }

// A pass leaves about a hub's share of the edge ends in a class. If the classes are alike, it is
// that of the hub at the end of a typical edge, and the mean of the two is on the safe side.
double times_a_pass(const DegreeSequence& degrees, bool has_like_classes) {
  const double largest = degrees.max();
  const double hub = has_like_classes ? std::sqrt(largest * (excess_degree(degrees) + 1)) : largest;
  const double in_class = std::sqrt(static_cast<double>(TileShape().edges * degrees.ends()));
  return std::clamp(logarithm(in_class / hub), kTimesAPass, kMostTimesAPass);
}

double under_rule(double relaxation, double share) {
  const double made = (1 - exponential(-1 / relaxation)) * (1 - share) * (1 - share);
  return -1 / logarithm(1 - made);
}

Settling global_settling(double times, double relaxation, const DegreeSequence& degrees) {
  if (times <= 0) return {};
  const double passes = std::ceil(times / times_a_pass(degrees, false));
  const double wanted = times * relaxation;
  const double total = std::min(wanted, kMostGlobalSwitches);
  return {static_cast<unsigned>(passes), std::ceil(total / passes), total < wanted, true};
}

}  // namespace lfrgen
