#pragma once

#include <optional>

#include "core/graph/sorted_values.hpp"

namespace lfrgen {

/// The most likely P(x) proportional to x^-exponent on the integers between the extreme values.
struct PowerLawFit {
  /// From -kSteepest to kSteepest.
  double exponent;
  double standard_error;
  /// Kolmogorov and Smirnov's: the largest gap between the cumulative shares of law and values.
  double distance;
  /// The distance that 95 of 100 independent samples of a known law stay below.
  double chance_distance;

  static constexpr double kSteepest = 20;

  /// Nothing if all `values`, which are above 0, are equal. With `thins_smallest` the smallest may
  /// be rarer than the law has it, as it is in a law with a given mean.
  static std::optional<PowerLawFit> of(const SortedValues& values, bool thins_smallest);
};

}  // namespace lfrgen
