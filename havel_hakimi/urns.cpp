#include "havel_hakimi/urns.hpp"

#include <algorithm>

namespace lfrgen {
namespace {

/// Values that are this much less likely than the mode could not change a sum of doubles.
constexpr double kNegligible = 0x1p-56;

/// P(x + 1) / P(x).
struct Ratio {
  double above;
  double below;
};

/// Inverts a distribution on [low, high] whose `ratio(x)` falls as x grows.
template <class RatioAt>
Count draw_by_ratios(Count low, Count high, RatioAt ratio, Random& random) {
  const auto at = [&](Count x) { return ratio(static_cast<double>(x)); };
  Count mode = low;
  for (Count beyond = high; mode < beyond;) {
    const Count middle = mode + (beyond - mode) / 2;
    if (at(middle).above > at(middle).below) {
      mode = middle + 1;
    } else {
      beyond = middle;
    }
  }
  // Adds up weights from the mode, first upwards and then downwards, until they reach `goal`.
  double sum = 0;
  const auto walk = [&](double goal) {
    sum = 1;
    Count x = mode;
    for (double weight = 1; sum < goal && x < high && weight > kNegligible; ++x)
      sum += weight *= at(x).above / at(x).below;
    if (sum >= goal) return x;
    x = mode;
    for (double weight = 1; sum < goal && x > low && weight > kNegligible; --x)
      sum += weight *= at(x - 1).below / at(x - 1).above;
    return x;
  };
  walk(1 / kNegligible);
  return walk(random.unit() * sum);
}

}  // namespace

Count marked_among(Count drawn, Count marked, Count all, Random& random) {
  const auto n = static_cast<double>(drawn);
  const auto k = static_cast<double>(marked);
  const double neither = static_cast<double>(all) - k - n;
  const auto ratio = [=](double x) {
    return Ratio{(k - x) * (n - x), (x + 1) * (neither + x + 1)};
  };
  return draw_by_ratios(drawn - std::min(drawn, all - marked), std::min(drawn, marked), ratio,
                        random);
}

Count successes_among(Count trials, double chance, Random& random) {
  if (chance <= 0 || chance >= 1) return chance <= 0 ? 0 : trials;
  const auto n = static_cast<double>(trials);
  const auto ratio = [=](double x) { return Ratio{(n - x) * chance, (x + 1) * (1 - chance)}; };
  return draw_by_ratios(0, trials, ratio, random);
}

// With c ends that cross and y pairs among the others, P(x) is proportional to 1 / (x! c! y!
// 2^(x+y)).
Count pairs_within(Count marked, Count all, Random& random) {
  const auto k = static_cast<double>(marked);
  const double more_outside = static_cast<double>(all) / 2 - k;
  const auto ratio = [=](double x) {
    return Ratio{(k - 2 * x) * (k - 2 * x - 1), 4 * (x + 1) * (more_outside + x + 1)};
  };
  return draw_by_ratios(marked - std::min(marked, all / 2), marked / 2, ratio, random);
}

}  // namespace lfrgen
