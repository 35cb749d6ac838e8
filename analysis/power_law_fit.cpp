#include "analysis/power_law_fit.hpp"

#include "core/support/portable_math.hpp"
#include "core/support/roots.hpp"

namespace lfrgen {
namespace {

/// Of the logarithm, under some weights.
struct Moments {
  double total = 0;
  double sum = 0;
  double squares = 0;

  void add(double log, double weight) {
    total += weight;
    sum += weight * log;
    squares += weight * log * log;
  }
  double mean() const { return sum / total; }
  double variance() const { return squares / total - mean() * mean(); }
};

Moments moments_of_law(Count min, Count max, double exponent) {
  Moments moments;
  for (Count value = min; value <= max; ++value) {
    const double log = logarithm(static_cast<double>(value));
    moments.add(log, exponential(-exponent * log));
  }
  return moments;
}

/// The law from `min` on, for the values from there on.
class Tail {
 public:
  /// The likelihood is greatest where the mean logarithms of law and values agree.
  Tail(const SortedValues& values, Count min) : values_(values), min_(min) {
    for (const ValueGroup group : values.groups()) {
      if (group.value >= min) seen_.add(logarithm(group.value), group.count);
    }
    constexpr double kLimit = PowerLawFit::kSteepest;
    const RootSearch search{-kLimit, kLimit, 2, seen_.variance(), 1e-7 * seen_.variance(), 1e-7};
    exponent_ = search
                    .nearest([&](double exponent) {
                      return seen_.mean() - moments_of_law(min, values.max(), exponent).mean();
                    })
                    .value();
    law_ = moments_of_law(min, values.max(), exponent_);
  }

  double expected_count(Count value) const {
    return seen_.total * power(static_cast<double>(value), -exponent_) / law_.total;
  }

  PowerLawFit fit() const {
    const double all = values_.size();
    return {exponent_, 1 / std::sqrt(seen_.total * law_.variance()), largest_gap() / all,
            1.36 / std::sqrt(all)};
  }

 private:
  double largest_gap() const {
    double gap = 0;
    double largest = 0;
    auto group = values_.groups().begin();
    for (Count value = values_.max(); value >= min_; --value) {
      gap += expected_count(value) - (group->value == value ? group++->count : 0);
      largest = std::max(largest, std::abs(gap));
    }
    return largest;
  }

  const SortedValues& values_;
  Count min_;
  Moments seen_;
  Moments law_;
  double exponent_;
};

}  // namespace

// With a weight of its own, the smallest value says nothing of the exponent.
std::optional<PowerLawFit> PowerLawFit::of(const SortedValues& values, bool thins_smallest) {
  if (values.groups().size() < 2) return std::nullopt;
  if (thins_smallest && values.groups().size() > 2) {
    const Tail rest(values, values.min() + 1);
    if (values.groups().back().count < rest.expected_count(values.min())) return rest.fit();
  }
  return Tail(values, values.min()).fit();
}

}  // namespace lfrgen
