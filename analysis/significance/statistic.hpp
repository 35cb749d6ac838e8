#pragma once

#include <limits>

#include "analysis/significance/specimen.hpp"

namespace lfrgen {

/// The value of a statistic that a graph does not have.
inline constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

inline double pairs_among(double nodes) { return nodes * (nodes - 1) / 2; }

/// One of the values of a statistic that has several, such as a curve.
struct Point {
  Figure::Value label;
  /// `measure` leaves this out of the value, in which it could hide the differences between graphs.
  double offset = 0;
};

/// A figure of a graph that can be compared with those of its null models. statistics.cpp lists
/// them.
struct Statistic {
  enum Trait : unsigned {
    // The kinds of graph that have it.
    kUndirected = 1U << 0,
    kDirected = 1U << 1,
    kBipartite = 1U << 2,
    kNeedsCommunities = 1U << 3,
    kNeedsWeights = 1U << 4,
    kRefusesNegativeWeights = 1U << 5,
    /// It is computed only for a user who names it.
    kOnRequest = 1U << 6,
    /// It adds up fractions, so equal values may differ by rounding. The others are functions of
    /// exact sums.
    kRounded = 1U << 7,
  };

  std::string_view name;
  std::string_view meaning;
  unsigned traits;
  /// Writes its value, or one for each point. They do not depend on the threads or the budget.
  void (*measure)(Specimen&, std::span<double> values);
  /// The least share for that. Null if it takes next to nothing.
  std::size_t (*least_memory)(const FixedParts&) = nullptr;
  /// Null if it has one value.
  std::vector<Point> (*points)(const FixedParts&) = nullptr;

  bool is(Trait trait) const { return (traits & trait) != 0; }
  bool is_for(GraphKind kind) const {
    if (!has_arcs(kind)) return is(kUndirected);
    return is(kind == GraphKind::kDirected ? kDirected : kBipartite);
  }
};

/// In the order in which they are shown.
std::span<const Statistic* const> all_statistics();

}  // namespace lfrgen
