#include "model/weights/strength_goals.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/portable_math.hpp"

namespace lfrgen {
namespace {

using Goal = StrengthFit::Goal;
using Misfit = StrengthFit::Misfit;

/// A pass that began within this of every target ends within twice as much.
constexpr double kNearEnough = 0.4 * StrengthFit::kTolerance;

double odds(double share) { return share / (1 - share); }

/// Makes each node's total fit, and corrects the overall share of the second slots on the way.
void fit_totals(StrengthFit& fit, double mixing) {
  constexpr double kNearMixing = 5e-4;
  constexpr int kMostCorrections = 60;
  StrengthFit::Patience patience;
  for (int corrections = 0;;) {
    const Misfit misfit = fit.improve(Goal::kNodes);
    const double share = misfit.share_of_second();
    const bool can_correct =
        corrections < kMostCorrections && misfit.of_split_nodes > 0 && mixing > 0 && mixing < 1;
    if (can_correct && std::abs(share - mixing) > kNearMixing * std::min(1.0, 10 * mixing)) {
      fit.scale_second_slots(std::sqrt(std::clamp(odds(mixing) / odds(share), 0.5, 2.0)));
      ++corrections;
    } else if (misfit.worst <= kNearEnough || !patience.lasts(misfit)) {
      return;
    }
  }
}

}  // namespace

// Each node's own split often has no solution, and passes that aim at it drive some weights towards
// 0. So a few only set the proportions of its two factors.
Misfit fit_powers_of_degrees(SlotRows& rows, Factors& factors, double exponent, double mixing) {
  constexpr int kMostPassesAtSplits = 10;
  constexpr double kMeanErrorOfSplits = 0.01;
  std::vector<double> known(1024);
  for (Degree degree = 0; degree < known.size(); ++degree) known[degree] = power(degree, exponent);
  double split = mixing;
  const auto targets = [&](Node /*node*/, std::array<Degree, 2> edges) -> std::array<double, 2> {
    const Degree degree = edges[0] + edges[1];
    const double strength = degree < known.size() ? known[degree] : power(degree, exponent);
    const double external = edges[1] == 0   ? 0
                            : edges[0] == 0 ? 1
                                            : std::clamp(split, 1e-4, 1 - 1e-4);
    return {(1 - external) * strength, external * strength};
  };
  StrengthFit fit(rows, factors, targets);
  // The nodes with edges of both kinds make up for the others.
  if (const Misfit sums = fit.start(); sums.of_split_nodes > 0)
    split +=
        (mixing * (sums.strength[0] + sums.strength[1]) - sums.strength[1]) / sums.of_split_nodes;
  for (int pass = 0; pass < kMostPassesAtSplits; ++pass) {
    if (fit.improve(Goal::kSlots).sum <
        kMeanErrorOfSplits * static_cast<double>(factors.values.size()))
      break;
  }
  fit_totals(fit, mixing);
  return fit.measure(Goal::kNodes);
}

Misfit fit_given_strengths(SlotRows& rows, Factors& factors, std::span<const Weight> out,
                           std::span<const Weight> in) {
  const auto targets = [&](Node node, std::array<Degree, 2> /*edges*/) {
    return std::array{out[node], in.empty() ? 0 : in[node]};
  };
  StrengthFit fit(rows, factors, targets);
  fit.start();
  StrengthFit::Patience patience;
  for (Misfit misfit{.worst = 1, .sum = 1e300};
       misfit.worst > kNearEnough / 10 && patience.lasts(misfit);)
    misfit = fit.improve(Goal::kSlots);
  return fit.measure(Goal::kSlots);
}

}  // namespace lfrgen
