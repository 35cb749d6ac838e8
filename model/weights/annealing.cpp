#include "model/weights/annealing.hpp"

#include <numeric>

#include "core/support/assertions.hpp"
#include "core/support/portable_math.hpp"

namespace lfrgen {
namespace {

// A *sweep* proposes a swap for each weight. All these constants are part of what a seed means.
constexpr Count kWantedProposals = Count{1} << 20;
constexpr Count kLeastSweeps = 200;
constexpr Count kMostSweeps = 5000;
constexpr Index kBatch = 32;
/// Temperatures, as shares of the squared range of the weights and of their squared median gap.
constexpr double kHottest = 0.3;
constexpr double kColdest = 0.02;
/// As a share of that range: errors below it are near those of rounding.
constexpr double kLeastGap = 1e-12;

/// A *slot* has one strength: that of a node, or in a directed graph that of its out- or in-arcs.
struct Slots {
  explicit Slots(const GraphShape& shape)
      : offset(shape.kind == GraphKind::kDirected ? shape.nodes : 0),
        first_head(has_arcs(shape.kind) ? shape.tails() : 0),
        count(Count{shape.nodes} + offset) {}

  Word of(Edge edge) const { return edge + offset; }

  Node offset;
  Index first_head;
  Count count;
};

/// Quantiles of the exponential law. A swap is taken if it costs less than a random one of them,
/// times the temperature, which is Metropolis's rule.
const std::array<double, 256> kAllowances = [] {
  std::array<double, 256> quantiles{};
  for (int i = 0; i < 256; ++i) quantiles[i] = -logarithm((i + 0.5) / 256);
  return quantiles;
}();

/// The power of two that brings the weights within ±1, so that no square overflows.
int exponent_of(std::span<const Weight> weights) {
  Weight largest = 0;
  for (const Weight weight : weights) largest = std::max(largest, std::abs(weight));
  int exponent = 0;
  std::frexp(largest, &exponent);
  return exponent;
}

/// The weights stay in ascending order, and the edges move between their *ranks*. The cost is half
/// the sum of the squared errors of the strengths.
class Annealer {
 public:
  Annealer(Slots slots, std::span<const Edge> edges, std::span<const Weight> sorted,
           std::span<const double> targets, Seed seed)
      : random_(seed),
        weights_(sorted),
        errors_(targets.size()),
        ends_(edges.size()),
        edge_at_(edges.size()),
        rank_of_(edges.size()) {
    std::transform(targets.begin(), targets.end(), errors_.begin(), std::negate());
    std::iota(edge_at_.begin(), edge_at_.end(), 0);
    shuffle(std::span(edge_at_), random_);
    for (Index rank = 0; rank < size(); ++rank) {
      rank_of_[edge_at_[rank]] = rank;
      ends_[rank] = slots.of(edges[edge_at_[rank]]);
      add(ends_[rank], weights_[rank]);
    }
    list_edges_by_slot();
  }

  void run(const Progress& progress) {
    const double range = weights_.back() - weights_.front();
    if (range == 0) return;
    const Count sweeps = std::clamp(kWantedProposals / size(), kLeastSweeps, kMostSweeps);
    const double gap = std::max(median_gap() / range, kLeastGap);
    const double cooling = power(kColdest / kHottest * gap * gap, 1 / static_cast<double>(sweeps));
    temperature_ = kHottest * range * range;
    for (Count done = 0; done < sweeps; ++done, temperature_ *= cooling) {
      done % 2 == 0 ? sweep<&Annealer::near_in_weight>(progress)
                    : sweep<&Annealer::at_one_end>(progress);
    }
  }

  std::span<const Index> ranks() const { return rank_of_; }
  /// Each slot's strength less its target.
  std::span<const double> errors() const { return errors_; }
  bool has_edge(Count slot) const { return starts_[slot] < starts_[slot + 1]; }

 private:
  Index size() const { return static_cast<Index>(ends_.size()); }

  void list_edges_by_slot() {
    starts_.assign(errors_.size() + 2, 0);
    by_slot_.resize(2 * ends_.size());
    for (const Word ends : ends_) {
      for (const Count slot : {upper(ends), lower(ends)}) ++starts_[slot + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (Index rank = 0; rank < size(); ++rank) {
      for (const Count slot : {upper(ends_[rank]), lower(ends_[rank])})
        by_slot_[starts_[slot + 1]++] = edge_at_[rank];
    }
  }

  /// Between weights that differ. Some do.
  double median_gap() const {
    Buffer<double> gaps(size());
    std::adjacent_difference(weights_.begin(), weights_.end(), gaps.begin());
    gaps.front() = 0;
    std::erase(gaps, 0);
    const auto middle = gaps.begin() + std::ssize(gaps) / 2;
    std::nth_element(gaps.begin(), middle, gaps.end());
    return *middle;
  }

  /// A partner among the next 2, 4, 8 or more ranks, so that swaps of every size are proposed.
  Index near_in_weight(Index rank, Word bits) const {
    const Word halvings = (bits >> 8 & 255) * std::bit_width(size()) / 256;
    const Count partner = rank + 1 + scale(bits, std::max(size() >> halvings, 2U) - 1);
    return static_cast<Index>(partner < size() ? partner : partner - size());
  }

  /// A partner that shares an end. Such a swap hands an error on to one other node, where it may
  /// meet its opposite. Whole weights need that to fit exactly.
  Index at_one_end(Index rank, Word bits) const {
    const Count slot = lower(ends_[rank] >> (bits & 256) / 8);
    return rank_of_[by_slot_[starts_[slot] + scale(bits, starts_[slot + 1] - starts_[slot])]];
  }

  /// A batch finds all its partners first, so that its cache misses overlap. Any rank is a valid
  /// partner, so it does no harm if an earlier swap has moved one.
  template <Index (Annealer::*PartnerOf)(Index, Word) const>
  void sweep(const Progress& progress) {
    std::array<Word, kBatch> bits;
    std::array<Index, kBatch> partners;
    for (Index begin = 0; begin < size(); begin += kBatch) {
      progress.check_at(begin);
      const Index count = std::min(kBatch, size() - begin);
      for (Index i = 0; i < count; ++i) {
        bits[i] = random_.next();
        partners[i] = (this->*PartnerOf)(begin + i, bits[i]);
        __builtin_prefetch(&ends_[partners[i]]);
        __builtin_prefetch(&weights_[partners[i]]);
        __builtin_prefetch(&edge_at_[partners[i]]);
      }
      for (Index i = 0; i < count; ++i)
        try_swap(begin + i, partners[i], temperature_ * kAllowances[bits[i] & 255]);
    }
  }

  void try_swap(Index one, Index other, double allowance) {
    const Word a = ends_[one];
    const Word b = ends_[other];
    const double gain = weights_[other] - weights_[one];
    const bool meet = (upper(a) == upper(b)) | (upper(a) == lower(b)) | (lower(a) == upper(b)) |
                      (lower(a) == lower(b));
    const double cost = gain * (error_at(a) - error_at(b) + (meet ? gain : 2 * gain));
    if (cost >= allowance || gain == 0) return;
    add(a, gain);
    add(b, -gain);
    std::swap(ends_[one], ends_[other]);
    std::swap(edge_at_[one], edge_at_[other]);
    rank_of_[edge_at_[one]] = one;
    rank_of_[edge_at_[other]] = other;
  }

  double error_at(Word ends) const { return errors_[upper(ends)] + errors_[lower(ends)]; }
  void add(Word ends, double weight) {
    errors_[upper(ends)] += weight;
    errors_[lower(ends)] += weight;
  }

  Random random_;
  double temperature_ = 0;
  std::span<const Weight> weights_;
  Buffer<double> errors_;
  /// The two slots and the index of the edge at each rank, and the inverse of the latter.
  Buffer<Word> ends_;
  Buffer<Index> edge_at_;
  Buffer<Index> rank_of_;
  /// The indices of each slot's edges.
  Buffer<Index> starts_;
  Buffer<Index> by_slot_;
};

/// Of the slots from `begin` up to `end`.
StrengthMatch match_of(const Annealer& annealer, std::span<const double> targets, Count begin,
                       Count end) {
  const auto for_each = [&](const auto& visit) {
    for (Count slot = begin; slot < end; ++slot) {
      if (annealer.has_edge(slot)) visit(targets[slot], annealer.errors()[slot]);
    }
  };
  StrengthMatch match;
  double count = 0;
  double total = 0;
  for_each([&](double target, double error) {
    ++count;
    total += target;
    if (target != 0) match.worst_error = std::max(match.worst_error, std::abs(error / target));
  });
  // The same weights are dealt, so both kinds of strength have one mean.
  const double mean = total / count;
  std::array<double, 3> sums{};
  for_each([&](double target, double error) {
    const double wanted = target - mean;
    const double made = wanted + error;
    sums = {sums[0] + wanted * wanted, sums[1] + made * made, sums[2] + wanted * made};
  });
  if (std::min(sums[0], sums[1]) > count * (kLeastGap * mean) * (kLeastGap * mean))
    match.correlation = std::clamp(sums[2] / std::sqrt(sums[0] * sums[1]), -1.0, 1.0);
  return match;
}

}  // namespace

void StrengthMatch::include(const StrengthMatch& other) {
  if (other.correlation) correlation = std::min(correlation.value_or(1), *other.correlation);
  worst_error = std::max(worst_error, other.worst_error);
}

StrengthMatch anneal(const GraphShape& shape, std::span<const Edge> real,
                     std::span<const Edge> edges, std::span<Weight> weights, Seed seed,
                     const Progress& progress) {
  LFRGEN_ALWAYS_ASSERT(edges.size() == real.size() && edges.size() <= kMostAnnealedEdges);
  if (edges.empty()) return {};
  const Slots slots(shape);
  const int exponent = exponent_of(weights);
  const auto scaled = [&](Weight weight) { return std::ldexp(weight, -exponent); };
  Buffer<double> targets(slots.count, 0);
  for (std::size_t i = 0; i < real.size(); ++i) {
    const Word ends = slots.of(real[i]);
    for (const Index slot : {upper(ends), lower(ends)}) targets[slot] += scaled(weights[i]);
  }
  Buffer<Weight> sorted(weights.begin(), weights.end());
  std::stable_sort(sorted.begin(), sorted.end());  // Even 0 and -0 get one order.
  std::transform(sorted.begin(), sorted.end(), weights.begin(), scaled);

  Annealer annealer(slots, edges, weights, targets, seed);
  annealer.run(progress);
  for (std::size_t i = 0; i < edges.size(); ++i) weights[i] = sorted[annealer.ranks()[i]];
  StrengthMatch match = match_of(annealer, targets, slots.first_head, slots.count);
  if (has_arcs(shape.kind)) match.include(match_of(annealer, targets, 0, slots.first_head));
  return match;
}

std::size_t memory_for_annealing(const GraphShape& shape) {
  return 40 * shape.edges + 20 * Slots(shape).count;
}

}  // namespace lfrgen
