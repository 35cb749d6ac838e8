#include "analysis/significance/comparison.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

/// The null models whose values are below the graph's, equal to it, and above it.
struct Ranks {
  Count below = 0;
  Count equal = 0;
  Count above = 0;

  Count all() const { return below + equal + above; }
  /// The graph counts as one more sample, so that p ≤ α happens at most a share α of the time.
  double p_value(Count beyond) const {
    return static_cast<double>(beyond + equal + 1) / static_cast<double>(all() + 1);
  }
};

Ranks ranks_of(double observed, std::span<const double> values, double tolerance) {
  Ranks ranks;
  for (const double value : values) {
    ++(std::abs(value - observed) <= tolerance ? ranks.equal
       : value < observed                      ? ranks.below
                                               : ranks.above);
  }
  return ranks;
}

std::string in_words(const Ranks& ranks) {
  if (ranks.equal == ranks.all())
    return fmt::format("the same as in all {} null models", grouped(ranks.all()));
  std::string text =
      fmt::format("{} than in {} of {} null models", ranks.below >= ranks.above ? "more" : "less",
                  grouped(std::max(ranks.below, ranks.above)), grouped(ranks.all()));
  return ranks.equal == 0 ? text
                          : fmt::format("{}, and the same as in {}", text, grouped(ranks.equal));
}

/// Between the two nearest values, as NumPy and R have it by default.
double quantile(std::span<const double> sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto before = static_cast<std::size_t>(place);
  return std::lerp(sorted[before], sorted[before + 1], place - std::floor(place));
}

/// Sums of the distances from the median lose no digits to what all values have in common.
struct Moments {
  explicit Moments(std::span<const double> sorted) : median(sorted[sorted.size() / 2]) {
    const auto size = static_cast<double>(sorted.size());
    for (const double value : sorted) shift += value - median;
    shift /= size;
    for (const double value : sorted) sd += from_mean(value) * from_mean(value);
    sd = std::sqrt(sd / (size - 1));
  }

  double from_mean(double value) const { return value - median - shift; }

  double median;
  double shift = 0;
  double sd = 0;
};

/// In the order in which they are shown.
struct Comparison {
  Figure::Value observed{}, mean{}, sd{}, z{}, p_greater{}, p_less{}, p_two_sided{}, low{}, high{},
      ratio{}, below{}, equal{}, above{}, in_words{}, remark{};

  Figures figures() const {
    return {{"observed", observed},
            {"mean", mean},
            {"sd", sd},
            {"z", z},
            {"p_greater", p_greater},
            {"p_less", p_less},
            {"p_two_sided", p_two_sided},
            {"low_95", low},
            {"high_95", high},
            {"ratio", ratio},
            {"null_below", below},
            {"null_equal", equal},
            {"null_above", above},
            {"in_words", in_words},
            {"remark", remark}};
  }
};

void add_ranks(const Ranks& ranks, Comparison& result) {
  const double greater = ranks.p_value(ranks.above);
  const double less = ranks.p_value(ranks.below);
  result.p_greater = greater;
  result.p_less = less;
  result.p_two_sided = std::min(1.0, 2 * std::min(greater, less));
  result.below = ranks.below;
  result.equal = ranks.equal;
  result.above = ranks.above;
  result.in_words = in_words(ranks);
}

void add_spread(double observed, std::span<const double> sorted, Reading reading,
                Comparison& result) {
  const Moments moments(sorted);
  const double mean = reading.offset + moments.median + moments.shift;
  const bool varies = sorted.back() - sorted.front() > reading.tolerance && moments.sd > 0;
  result.mean = mean;
  result.sd = varies ? moments.sd : 0;
  result.low = reading.offset + quantile(sorted, 0.025);
  result.high = reading.offset + quantile(sorted, 0.975);
  if (std::abs(mean) > reading.tolerance) result.ratio = (reading.offset + observed) / mean;
  if (varies) {
    result.z = moments.from_mean(observed) / moments.sd;
  } else {
    result.remark = "it does not vary among the null models, so it has no z-score";
  }
}

}  // namespace

Reading Reading::of_any(double observed, std::span<const double> null_values) {
  double size = std::abs(observed);
  bool are_whole = observed == std::floor(observed);
  for (const double value : null_values) {
    size = std::max(size, std::abs(value));
    are_whole &= value == std::floor(value);
  }
  return {are_whole ? 0 : of_rounding(size)};
}

Figures compare(double observed, std::span<double> null_values, Reading reading) {
  LFRGEN_ALWAYS_ASSERT(null_values.size() >= 2);
  Comparison result;
  if (!std::isfinite(observed)) {
    result.remark = "it is undefined for this graph";
    return result.figures();
  }
  result.observed = reading.offset + observed;
  if (const Count undefined = std::count_if(null_values.begin(), null_values.end(),
                                            [](double value) { return !std::isfinite(value); })) {
    result.remark = fmt::format("it is undefined for {} of {} null models", grouped(undefined),
                                grouped(null_values.size()));
    return result.figures();
  }
  std::sort(null_values.begin(), null_values.end());
  add_ranks(ranks_of(observed, null_values, reading.tolerance), result);
  add_spread(observed, null_values, reading, result);
  return result.figures();
}

std::string grouped(Count number) { return fmt::format("{}", fmt::group_digits(number)); }

}  // namespace lfrgen
