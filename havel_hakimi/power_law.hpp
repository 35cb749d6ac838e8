#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// P(x) proportional to x^-exponent on the integers from `min` to `max`.
class PowerLaw {
 public:
  PowerLaw(Degree min, Degree max, double exponent);

  /// The law up to `max` with the given mean, which lies between that of PowerLaw(1, max) and
  /// `max`. It mixes the laws of two neighbouring minima.
  static PowerLaw with_mean(double mean, Degree max, double exponent);

  Degree min() const { return min_; }
  Degree max() const { return max_; }
  double mean() const { return weighted_ / total_; }

  /// `n` values in decreasing order, one from each of `n` equally likely strata. Linear in
  /// max - min, whatever `n` is.
  std::vector<ValueGroup> draw(Node n, Seed seed) const;

  /// The same, moved within the bounds until the values add up to `sum`, which must be possible.
  std::vector<ValueGroup> draw_with_sum(Node n, Count sum, Seed seed) const;

 private:
  PowerLaw(Degree max, double exponent) : min_(max + 1), max_(max), exponent_(exponent) {}
  double weight(Degree value) const;
  void lower_minimum(double part);

  Degree min_;
  Degree max_;
  double exponent_;
  double total_ = 0;
  double weighted_ = 0;
};

/// `n` degrees that follow the law, with the even sum that is nearest to `n` times its mean.
DegreeSequence draw_degrees(const PowerLaw& law, Node n, Seed seed);

}  // namespace lfrgen
