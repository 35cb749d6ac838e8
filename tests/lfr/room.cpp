#include "tests/lfr/room.hpp"

#include <algorithm>
#include <cmath>

namespace lfrgen::test {
namespace {

double number(const Options& options, std::string_view name, double otherwise) {
  for (const auto& [key, value] : options.values()) {
    if (key == name) otherwise = std::stod(value.text);
  }
  return otherwise;
}

bool is_set(const Options& options, std::string_view name) {
  return std::any_of(options.values().begin(), options.values().end(),
                     [&](const auto& entry) { return entry.first == name; });
}

double power_law_mean(int low, int high, double exponent) {
  double weights = 0;
  double sum = 0;
  for (int degree = low; degree <= high; ++degree) {
    weights += std::pow(degree, -exponent);
    sum += degree * std::pow(degree, -exponent);
  }
  return sum / weights;
}

struct DegreeRange {
  int low;
  int high;
};

/// The low end is 0 if no power law has the mean.
DegreeRange degrees_of(const Options& options) {
  const double exponent = number(options, "degree-exponent", 2);
  const double typical = number(options, "average-degree", number(options, "min-degree", 0));
  const auto high = static_cast<int>(number(options, "max-degree", typical + 1));
  if (is_set(options, "min-degree")) return {static_cast<int>(typical), high};
  int low = 0;
  while (low < high && power_law_mean(low + 1, high, exponent) <= typical + 1e-9) ++low;
  return {low, high};
}

/// Any degrees in this range with an even sum are graphical on so many nodes (Zverovich and
/// Zverovich). Below 1, the low end counts as 1.
double nodes_for(double low, double high) {
  low = std::max(std::floor(low), 1.0);
  high = std::ceil(high);
  return std::max(high + 1, std::pow(high + low + 1, 2) / (4 * low));
}

}  // namespace

bool has_room(const Options& options) {
  const double nodes = number(options, "nodes", 0);
  const double mu = number(options, "mixing", 0);
  const double overlapping = number(options, "overlapping-nodes", 0);
  const double memberships = overlapping > 0 ? number(options, "memberships", 2) : 1;
  const auto [low, high] = degrees_of(options);
  if (low == 0 || low > high || nodes < nodes_for(low, high)) return false;
  // With one degree, or with no end to move out of a community, parity alone may forbid a graph.
  if (low == high && (high % 2 == 1)) return false;

  // The sizes have to follow their law, so its smallest must hold the lightest nodes, and its
  // largest must leave the heaviest their neighbours outside.
  if (number(options, "min-community", nodes) <= std::ceil((1 - mu) * low)) return false;
  const double largest =
      number(options, "max-community",
             std::max({3.0 * low + 3, high + 1.0, 3 * number(options, "min-community", 0)}));
  if (overlapping > 0 && nodes - memberships * largest < 2 * mu * high) return false;
  if (overlapping > 0 && (1 - mu) * low < memberships) return false;  // An edge in each community.

  const double seats = nodes + overlapping * (memberships - 1);
  const double inside = std::ceil((1 - mu) * high);
  const double smallest = std::max({number(options, "min-community", 1), 3 * inside / 2 + 2, 3.0});
  const double communities = std::floor(seats / smallest);
  if (communities < std::max(3.0, 2 * memberships)) return false;
  const double size = std::ceil(seats / communities);
  const double outside = nodes - memberships * size;
  return size <= number(options, "max-community", nodes) && outside >= nodes / 2 &&
         outside >= 2 * mu * high;
}

}  // namespace lfrgen::test
