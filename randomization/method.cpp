#include "randomization/method.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/portable_math.hpp"
#include "randomization/relaxation.hpp"

namespace lfrgen {
namespace {

/// What may be left of the start's shift, in standard deviations of a uniform sample.
constexpr double kTolerance = 0.01;
/// Chosen rounds stay within the larger of these two limits.
constexpr Count kMostRounds = 500;
constexpr Count kMostRoundsTimesEdges = Count{1} << 28;

/// ν, the mean number of further edges at the end of an edge.
double excess_degree(const DegreeSequence& degrees) {
  double sum = 0;
  for (const ValueGroup group : degrees.groups())
    sum += group.value * (group.value - 1.0) * group.count;
  return sum / static_cast<double>(degrees.ends());
}

/// How many standard deviations from a uniform sample a start may be.
double shift_of_start(const DegreeSequence& degrees, bool paired) {
  const auto edges = static_cast<double>(degrees.edges());
  const double nu = excess_degree(degrees);
  // It has all its own edges, where a uniform sample has about ν²/4 of them.
  if (!paired) return std::max(1.5 * std::sqrt(edges), 2 * edges / (nu + 1));
  const double rewired = (nu * nu / 4 + nu / 2) / edges;
  return std::min(rewired, 0.25) * std::sqrt(edges);
}

double relaxation_of(const Method& method, const DegreeSequence& degrees, bool paired) {
  if (!method.algorithm->trades()) return relaxation_of_switching(degrees);
  if (method.trades != Trades::kBalanced) return relaxation_of_pairs(degrees);
  const double relaxation = relaxation_of_balanced(degrees);
  // The configuration model errs between hubs, which hub rounds reach first.
  return paired ? std::max(0.7, relaxation - 0.7) : relaxation;
}

}  // namespace

// Beyond these limits, rewiring its loops and repeated edges costs more than the rounds that it
// saves.
bool Method::pairs_ends(const DegreeSequence& degrees) const {
  if (start != Start::kAuto) return start == Start::kConfigurationModel;
  return degrees.edges() >= 2 && density_of(degrees) <= 0.25 &&
         relaxation_of_balanced(degrees) <= 3;
}

Rounds Method::rounds_for(const DegreeSequence& degrees, bool paired) const {
  if (rounds) return {*rounds};
  if (degrees.edges() < 2) return {Rounds::kLeast};
  const double folds = logarithm(std::max(1.0, shift_of_start(degrees, paired) / kTolerance));
  const double needed = std::ceil(relaxation_of(*this, degrees, paired) * folds);
  const auto wanted = static_cast<Count>(std::max<double>(needed, Rounds::kLeast));
  const Count most = std::max(kMostRounds, kMostRoundsTimesEdges / degrees.edges());
  return {static_cast<std::uint32_t>(std::min(wanted, most)), wanted > most ? wanted : 0};
}

}  // namespace lfrgen
