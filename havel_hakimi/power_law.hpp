#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// How a draw from a power law is brought to the sum that it must have.
enum class SumRule {
  /// Values move within their strata first, which keeps the law.
  kWithinStrata,
  /// Any value may move. That bends the law a little, and gives other extremes.
  kMovingAll
};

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

  /// The least value above which `n` draws have no more than `expected` ones on average.
  Degree reach(Node n, double expected) const;

  /// `n` values in decreasing order, one from each of `n` equally likely strata. Linear in
  /// max - min, whatever `n` is.
  std::vector<ValueGroup> draw(Node n, Seed seed) const;

  /// The same, moved until the values add up to `sum`, which the bounds must allow. They leave
  /// their strata only for a sum that no such draw has, so each value's count stays within 2 of the
  /// law.
  std::vector<ValueGroup> draw_with_sum(Node n, Count sum, Seed seed, SumRule rule) const;

 private:
  PowerLaw(Degree max, double exponent) : min_(max + 1), max_(max), exponent_(exponent) {}
  double weight(Degree value) const;
  void lower_minimum(double part);
  /// Calls `visit(value, count)` from the largest value down to the one above the smallest, with
  /// the expected number of `n` values that are at least that large.
  template <class Visit>
  void for_each_tail(Node n, Visit visit) const;
  Count move_within_strata(std::vector<ValueGroup>& groups, Count steps, bool up,
                           Random& random) const;

  Degree min_;
  Degree max_;
  double exponent_;
  double total_ = 0;
  double weighted_ = 0;
};

/// `n` degrees that follow the law, with the even sum that is nearest to `n` times its mean.
DegreeSequence draw_degrees(const PowerLaw& law, Node n, Seed seed,
                            SumRule rule = SumRule::kWithinStrata);

}  // namespace lfrgen
