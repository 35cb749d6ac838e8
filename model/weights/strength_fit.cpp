#include "model/weights/strength_fit.hpp"

#include <algorithm>
#include <cmath>

#include "core/formats/text/weight_text.hpp"

namespace lfrgen {
namespace {

using Pair = std::array<double, 2>;
using Misfit = StrengthFit::Misfit;

/// Targets that cannot be met drive factors apart without end, and no weight may become 0.
float bounded(double factor) { return static_cast<float>(std::clamp(factor, 1e-30, 1e30)); }

/// The power 7/8, by square roots, which are the same on every CPU. Whole steps would let two
/// neighbours in one slab swing for ever.
double damped(double ratio) { return ratio / std::sqrt(std::sqrt(std::sqrt(ratio))); }

void add_error(double current, double target, Misfit& misfit) {
  const double error = std::abs(current / target - 1);
  misfit.worst = std::max(misfit.worst, error);
  misfit.sum += error;
  misfit.off_target += error > StrengthFit::kTolerance ? 1 : 0;
}

}  // namespace

void Factors::weigh(std::span<const Edge> edges, Weight* out) const {
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Node ahead = second(edges[std::min(i + 24, edges.size() - 1)]);
    __builtin_prefetch(&values[2 * std::size_t{ahead}]);
    if (slots_.memberships != nullptr) slots_.memberships->prefetch(ahead);
    const Word link = slots_.of(edges[i]);
    out[i] = rounded_to_six_digits(double{values[upper(link)]} * values[lower(link)]);
  }
}

Misfit& Misfit::operator+=(const Misfit& other) {
  worst = std::max(worst, other.worst);
  sum += other.sum;
  off_target += other.off_target;
  strength = {strength[0] + other.strength[0], strength[1] + other.strength[1]};
  of_split_nodes += other.of_split_nodes;
  return *this;
}

bool StrengthFit::Patience::lasts(const Misfit& misfit) {
  constexpr int kMostIdlePasses = 25;
  constexpr int kMostPasses = 2000;
  const bool helped = misfit.worst < 0.95 * best_worst_ || misfit.sum < 0.9 * best_sum_;
  if (helped) {
    best_worst_ = std::min(best_worst_, misfit.worst);
    best_sum_ = std::min(best_sum_, misfit.sum);
  }
  idle_ = helped ? 0 : idle_ + 1;
  return idle_ < kMostIdlePasses && ++passes_ < kMostPasses;
}

/// `step(lengths, targets, strengths, factors, misfit)` may change a node's factors and strengths.
template <class Step>
Misfit StrengthFit::pass(bool needs_sums, const Step& step) {
  using Slab = std::span<const SlotRows::Piece>;
  std::array<Misfit, SlotRows::kMostPiecesASlab> of_pieces;
  const float* const factors = factors_.data();
  const auto visit = [&](Slab slab, std::size_t index) {
    const SlotRows::Piece piece = slab[index];
    std::size_t entry = 2 * std::size_t{piece.end - piece.begin};
    Misfit misfit;
    for (Node node = piece.begin; node < piece.end; ++node) {
      const std::size_t own = 2 * std::size_t{node - piece.begin};
      const std::array<Degree, 2> lengths{piece[own], piece[own + 1]};
      Pair next{};
      Pair strengths{};
      for (std::size_t side = 0; side < 2 && needs_sums; ++side) {
        double sum = 0;
        for (const std::size_t end = entry + lengths[side]; entry < end; ++entry) {
          __builtin_prefetch(factors + piece[entry + SlotRows::kPadding]);
          sum += factors[piece[entry]];
        }
        next[side] = factors[2 * std::size_t{node} + side];
        strengths[side] = sum * next[side];
      }
      if (lengths[0] + lengths[1] > 0)
        step(lengths, targets_(node, lengths), strengths, next, misfit);
      for (std::size_t side = 0; side < 2; ++side) {
        misfit.strength[side] += strengths[side];
        next_[2 * std::size_t{node - slab.front().begin} + side] = bounded(next[side]);
      }
      if (lengths[0] > 0 && lengths[1] > 0) misfit.of_split_nodes += strengths[0] + strengths[1];
    }
    of_pieces[index] = misfit;
  };
  Misfit total;
  rows_.sweep(visit, [&](Slab slab) {
    std::copy_n(next_.begin(), 2 * std::size_t{slab.back().end - slab.front().begin},
                &factors_[2 * std::size_t{slab.front().begin}]);
    for (std::size_t i = 0; i < slab.size(); ++i) total += of_pieces[i];
  });
  return total;
}

Misfit StrengthFit::start() {
  return pass(false, [](std::array<Degree, 2> lengths, Pair targets, Pair& strengths, Pair& factors,
                        Misfit&) {
    strengths = targets;
    for (std::size_t side = 0; side < 2; ++side)
      factors[side] = std::sqrt(targets[side] / std::max(lengths[side], 1U));
  });
}

Misfit StrengthFit::pass_at(Goal goal, bool improves) {
  return pass(true, [=](std::array<Degree, 2> lengths, Pair targets, Pair strengths, Pair& factors,
                        Misfit& misfit) {
    if (goal == Goal::kNodes) {
      add_error(strengths[0] + strengths[1], targets[0] + targets[1], misfit);
      const double by =
          improves ? damped((targets[0] + targets[1]) / (strengths[0] + strengths[1])) : 1;
      factors = {factors[0] * by, factors[1] * by};
      return;
    }
    for (std::size_t side = 0; side < 2; ++side) {
      if (lengths[side] == 0) continue;
      add_error(strengths[side], targets[side], misfit);
      if (improves) factors[side] *= damped(targets[side] / strengths[side]);
    }
  });
}

void StrengthFit::scale_second_slots(double by) {
  for (std::size_t slot = 1; slot < factors_.size(); slot += 2)
    factors_[slot] = bounded(factors_[slot] * by);
}

}  // namespace lfrgen
