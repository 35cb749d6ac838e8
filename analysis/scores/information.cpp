#include "analysis/scores/information.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// The scores are small differences of sums that grow as n log n.
using Real = long double;

Real times_its_log(Count size) {
  return size > 1 ? static_cast<Real>(size) * std::log(static_cast<Real>(size)) : 0;
}

Count sets_in(const Sizes& sizes) {
  return sum_over(sizes, [](Count /*size*/) { return Count{1}; });
}

/// The two partitions are the same if neither splits a community of the other.
bool are_equal(const TableSizes& table) {
  const Count cells = sets_in(table.cells);
  return sets_in(table.truth) == cells && sets_in(table.found) == cells;
}

/// The mean of k log k, where k is the overlap of two random sets of given sizes.
class ExpectedCell {
 public:
  explicit ExpectedCell(Count nodes) : nodes_(static_cast<double>(nodes)) {
    for (std::size_t k = 0; k < of_small_.size(); ++k)
      of_small_[k] = static_cast<double>(times_its_log(k));
  }

  // The hypergeometric law falls on both sides of its mode. Its terms follow from each other, and
  // their own sum normalises them, so no factorial is needed.
  double operator()(double a, double b) const {
    const double rest = nodes_ - a - b;
    const double mode = std::floor((a + 1) * (b + 1) / (nodes_ + 2));
    double mass = 1;
    double moment = value_at(mode);
    const auto matters = [&](double weight, double k) {
      const double term = weight * value_at(k);
      mass += weight;
      moment += term;
      return term > kNegligible * moment || weight > kNegligible * mass;
    };
    for (double k = mode, weight = 1; k < std::min(a, b); ++k) {
      weight *= (a - k) * (b - k) / ((k + 1) * (rest + k + 1));
      if (!matters(weight, k + 1)) break;
    }
    for (double k = mode, weight = 1; k > std::max(0.0, -rest); --k) {
      weight *= k * (rest + k) / ((a - k + 1) * (b - k + 1));
      if (!matters(weight, k - 1)) break;
    }
    return moment / mass;
  }

 private:
  static constexpr double kNegligible = 1e-17;

  double value_at(double k) const {
    return k < kSmall ? of_small_[static_cast<std::size_t>(k)] : k * std::log(k);
  }

  static constexpr int kSmall = 256;
  double nodes_;
  std::array<double, kSmall> of_small_{};
};

/// The mean of the sum of k log k over all cells, if the found labels are shuffled.
Real expected_cells(const TableSizes& table, const Progress& progress) {
  const ExpectedCell expected(table.nodes);
  std::vector<Real> of_rows(table.truth.size());
  parallel_for(of_rows.size(), [&](std::size_t row) {
    const SizeCounts::Entry own = table.truth[row];
    of_rows[row] = own.sets * sum_over(table.found, [&](Count size) -> Real {
                     return expected(static_cast<double>(own.size), static_cast<double>(size));
                   });
    progress.check();
  });
  return std::accumulate(of_rows.begin(), of_rows.end(), Real{0});
}

Real log_gamma(Real x) {
  int sign = 0;
  return lgammal_r(x, &sign);
}

/// The sum over all sets of log(x (x + 1) ... (x + size - 1)).
Real log_rising(const Sizes& sizes, Real x) {
  const Real base = log_gamma(x);
  return sum_over(sizes, [&](Count size) { return log_gamma(x + size) - base; });
}

/// The least value for a concentration α from 10^-4 to 10^4, by golden sections of log α. The
/// least often lies at a bound, so the bounds and the tolerance are part of the score: they are
/// those of its authors' program.
Real least_over_concentrations(FunctionRef<Real(Real)> length) {
  constexpr double kTolerance = 1e-5;
  constexpr double kCut = 2 - std::numbers::phi;
  double high = std::log(1e4);
  double low = -high;
  const auto probe = [&](double from, double to) {
    const double at = from + kCut * (to - from);
    return std::pair(at, length(std::exp(at)));
  };
  auto left = probe(low, high);
  auto right = probe(high, low);
  while (right.first - left.first > kTolerance) {
    if (left.second < right.second) {
      high = std::exchange(right, left).first;
      left = probe(low, high);
    } else {
      low = std::exchange(left, right).first;
      right = probe(high, low);
    }
  }
  return length(std::exp((low + high) / 2));
}

/// The nats that it takes to send the true labels to someone who knows some `groups` of the nodes,
/// with a Dirichlet-multinomial code in each group. `cells` are the overlaps of the two.
Real description_length(const Sizes& groups, const Sizes& cells, Count true_communities) {
  return least_over_concentrations([&](Real alpha) {
    return log_rising(groups, true_communities * alpha) - log_rising(cells, alpha);
  });
}

}  // namespace

double normalised_mutual_information(const TableSizes& table) {
  if (are_equal(table)) return 1;
  const Real whole = times_its_log(table.nodes);
  const Real of_truth = whole - sum_over(table.truth, times_its_log);
  const Real of_found = whole - sum_over(table.found, times_its_log);
  const Real joint = whole - sum_over(table.cells, times_its_log);
  return std::max(0.0, static_cast<double>(2 - 2 * joint / (of_truth + of_found)));
}

// All three informations have the same terms but for their sums of k log k.
double adjusted_mutual_information(const TableSizes& table, const Progress& progress) {
  if (are_equal(table)) return 1;
  if (sets_in(table.truth) == 1 || sets_in(table.found) == 1) return 0;
  const Real expected = expected_cells(table, progress);
  const Real most =
      (sum_over(table.truth, times_its_log) + sum_over(table.found, times_its_log)) / 2;
  return static_cast<double>((sum_over(table.cells, times_its_log) - expected) / (most - expected));
}

double reduced_mutual_information(const TableSizes& table) {
  const Count communities = sets_in(table.truth);
  if (communities < 2) return 0;
  const Sizes all_nodes{{table.nodes, 1}};
  const std::array<std::pair<const Sizes*, const Sizes*>, 3> codes{
      {{&all_nodes, &table.truth}, {&table.found, &table.cells}, {&table.truth, &table.truth}}};
  std::array<Real, 3> lengths{};
  parallel_for(codes.size(), [&](std::size_t i) {
    lengths[i] = description_length(*codes[i].first, *codes[i].second, communities);
  });
  const auto [alone, given_found, given_truth] = lengths;
  return alone > given_truth ? static_cast<double>((alone - given_found) / (alone - given_truth))
                             : 0;
}

}  // namespace lfrgen
