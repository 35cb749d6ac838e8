#pragma once

#include <span>

#include "core/support/figures.hpp"

namespace lfrgen {

/// How the values of a statistic are to be taken.
struct Reading {
  /// Values that differ by no more are equal.
  double tolerance = 0;
  /// It is added to each value that is shown.
  double offset = 0;

  /// The tolerance for sums of fractions whose terms have about this size.
  static double of_rounding(double size) { return 1e-12 * size; }
  /// For values of unknown origin: whole numbers are exact, and others may be rounded.
  static Reading of_any(double observed, std::span<const double> null_values);
};

/// Compares a graph's value with those of two or more null models, which it sorts. The figures have
/// the keys of docs/significance.md, and those that cannot be had are undefined.
Figures compare(double observed, std::span<double> null_values, Reading reading);

/// With commas between the thousands.
std::string grouped(Count number);

}  // namespace lfrgen
