#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/support/function_ref.hpp"

namespace lfrgen {

/// A search for the point at which a function that rises, perhaps in steps, is nearest to 0.
struct RootSearch {
  double low;
  double high;
  /// A first point, and about how fast the function rises there.
  double guess;
  double slope;
  /// It ends at a value so near to 0, or once the interval is so narrow.
  double tolerance;
  double resolution;

  /// By secants, and halving where they do not help. A point without a value counts as too low.
  /// Returns nothing if none had one.
  std::optional<double> nearest(FunctionRef<std::optional<double>(double)> function) const {
    struct Point {
      double x;
      double y;
    };
    std::optional<Point> best;
    std::optional<Point> last;
    std::optional<double> below;
    std::optional<double> above;
    double rise = slope;
    double x = guess;
    for (int step = 1;; ++step) {
      const std::optional<double> y = function(x);
      if (y && (!best || std::abs(*y) <= std::abs(best->y))) best = {x, *y};
      (y && *y > 0 ? above : below) = x;
      const double from = below.value_or(low);
      const double to = above.value_or(high);
      if ((y && std::abs(*y) <= tolerance) || to - from <= resolution) break;
      if (y && last && (*y - last->y) * (x - last->x) > 0) rise = (*y - last->y) / (x - last->x);
      if (y) last = {x, *y};
      x = y ? std::clamp(x - *y / rise, from, to) : from;
      if (x == below || x == above || step % 4 == 0) x = (from + to) / 2;
    }
    return best ? std::optional(best->x) : std::nullopt;
  }
};

}  // namespace lfrgen
