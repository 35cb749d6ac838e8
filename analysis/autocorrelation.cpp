#include "analysis/autocorrelation.hpp"

#include <cmath>

namespace lfrgen {
namespace {

constexpr std::uint32_t kInFirst = 1U << 31;

Count pair_index(Edge edge) { return Count{second(edge)} * (second(edge) - 1) / 2 + first(edge); }

}  // namespace

// The Markov model has one more parameter, so it has to gain more than log N in G^2.
bool looks_independent(const Transitions& transitions) {
  const auto& [from_zero, from_one] = transitions;
  const double total = 0.0 + from_zero[0] + from_zero[1] + from_one[0] + from_one[1];
  double g_squared = 0;
  for (const auto& row : transitions) {
    for (const std::size_t to : {0U, 1U}) {
      if (row[to] == 0) continue;
      const double expected =
          (0.0 + row[0] + row[1]) * (0.0 + from_zero[to] + from_one[to]) / total;
      g_squared += 2.0 * row[to] * std::log(row[to] / expected);
    }
  }
  return total < 2 || g_squared < std::log(total);
}

Autocorrelation::Autocorrelation(Node nodes, const std::vector<std::uint32_t>& thinnings)
    : occurred_(Count{nodes} * (nodes - 1) / 2) {
  for (const std::uint32_t step : thinnings)
    thinned_.push_back({step, 0, Buffer<Series>(occurred_.size())});
}

void Autocorrelation::observe(std::span<const Edge> edges) {
  for (const Edge edge : edges) occurred_[pair_index(edge)] = true;
  for (Thinned& thinned : thinned_) {
    if (graphs_ % thinned.step != 0) continue;
    const std::uint32_t sample = ++thinned.samples;
    for (const Edge edge : edges) {
      Series& series = thinned.pairs[pair_index(edge)];
      series.repeats += sample > 1 && (series.last & ~kInFirst) == sample - 1 ? 1 : 0;
      ++series.ones;
      series.last = sample | (sample == 1 ? kInFirst : series.last & kInFirst);
    }
  }
  ++graphs_;
}

double Autocorrelation::correlated_share(std::size_t thinning) const {
  const Thinned& thinned = thinned_[thinning];
  double occurring = 0;
  double correlated = 0;
  for (std::size_t pair = 0; pair < occurred_.size(); ++pair) {
    if (!occurred_[pair]) continue;
    ++occurring;
    const Series series = thinned.pairs[pair];
    const std::uint32_t rises = series.ones - series.repeats - (series.last >= kInFirst ? 1 : 0);
    const std::uint32_t falls =
        series.ones - series.repeats - ((series.last & ~kInFirst) == thinned.samples ? 1 : 0);
    const std::uint32_t absent = thinned.samples - 1 - rises - falls - series.repeats;
    correlated += looks_independent({{{absent, rises}, {falls, series.repeats}}}) ? 0 : 1;
  }
  return occurring > 0 ? correlated / occurring : 0;
}

}  // namespace lfrgen
