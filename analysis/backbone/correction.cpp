#include "analysis/backbone/correction.hpp"

#include <cmath>
#include <numeric>

namespace lfrgen {
namespace {

/// The p-value with this `rank` from 1, after its own correction. One division keeps a value that
/// equals the level from being rounded past it.
double own_value(const ManyTests& all, Count extreme, Count samples, Count rank) {
  const Count factor = all.correction == Correction::kNone   ? 1
                       : all.correction == Correction::kHolm ? all.tests - (rank - 1)
                                                             : all.tests;
  const auto divisor = static_cast<double>(all.correction == Correction::kFdr ? rank : 1);
  return std::min(1.0, static_cast<double>(extreme + 1) * static_cast<double>(factor) /
                           (static_cast<double>(samples + 1) * divisor));
}

/// The fewest samples with which the test of this rank passes, if so many are as `extreme`.
Count samples_to_pass(const ManyTests& all, Count extreme, Count rank) {
  Count too_few = 0;
  Count enough = Count{1} << 62;
  while (too_few + 1 < enough) {
    const Count middle = std::midpoint(too_few, enough);
    (own_value(all, extreme, middle, rank) <= all.alpha ? enough : too_few) = middle;
  }
  return enough;
}

}  // namespace

Count ManyTests::least_samples() const {
  return samples_to_pass(*this, 0,
                         correction == Correction::kFdr ? std::max<Count>(candidates, 1) : 1);
}

Count ManyTests::enough_samples() const { return samples_to_pass(*this, 1, 1); }

Buffer<double> ManyTests::corrected(std::span<const Index> extreme, Count samples) const {
  Buffer<Count> order(extreme.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Count a, Count b) { return extreme[a] < extreme[b]; });
  Buffer<double> values(order.size());
  for (Count i = 0; i < order.size(); ++i)
    values[order[i]] = own_value(*this, extreme[order[i]], samples, i + 1);
  // Holm's tests stop at the first that fails, and the others take all before the last that passes.
  for (Count i = 1; i < order.size(); ++i) {
    if (correction == Correction::kHolm) {
      values[order[i]] = std::max(values[order[i]], values[order[i - 1]]);
    } else {
      double& value = values[order[order.size() - 1 - i]];
      value = std::min(value, values[order[order.size() - i]]);
    }
  }
  return values;
}

}  // namespace lfrgen
