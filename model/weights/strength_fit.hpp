#pragma once

#include <array>

#include "core/graph/weights.hpp"
#include "model/weights/slot_rows.hpp"

namespace lfrgen {

/// A factor for each slot. An edge's weight is the product of its two, to six digits.
class Factors final : public WeightRule {
 public:
  Factors(Node nodes, Slots slots) : values(2 * std::size_t{nodes}), slots_(slots) {}
  static std::size_t memory_for(Node nodes) { return 2 * sizeof(float) * nodes; }

  void weigh(std::span<const Edge> edges, Weight* out) const override;

  Buffer<float> values;

 private:
  Slots slots_;
};

/// Scales factors until the weights at each slot, or at each node, add up to a target.
///
/// A node sums over its own rows and changes its own factors, so no sum depends on the threads. It
/// sees the new factors of earlier slabs, as in the Gauss-Seidel method.
class StrengthFit {
 public:
  /// A node's, for the numbers of edges in its two slots. Called from many threads.
  using Targets = FunctionRef<std::array<double, 2>(Node, std::array<Degree, 2>)>;
  /// Whether each slot is to meet its target, or each node the sum of its two.
  enum class Goal { kSlots, kNodes };

  /// The error that is promised, relative to the target.
  static constexpr double kTolerance = 1e-3;

  struct Misfit {
    double worst = 0;
    double sum = 0;
    /// The slots or nodes beyond the tolerance.
    Count off_target = 0;
    /// The sums over all first and all second slots, and over the nodes that use both.
    std::array<double, 2> strength{};
    double of_split_nodes = 0;

    Misfit& operator+=(const Misfit& other);
    double share_of_second() const { return strength[1] / (strength[0] + strength[1]); }
  };

  /// Tells when passes have stopped helping.
  class Patience {
   public:
    bool lasts(const Misfit& misfit);

   private:
    double best_worst_ = 1e300;
    double best_sum_ = 1e300;
    int idle_ = 0;
    int passes_ = 0;
  };

  StrengthFit(SlotRows& rows, Factors& factors, Targets targets)
      : rows_(rows), factors_(factors.values), targets_(targets), next_(rows.most_slots_a_slab()) {}

  /// Sets the factors as if all of a slot's edges were alike. The result has the sums of the
  /// targets.
  Misfit start();
  /// One pass. The misfit is that which each node had before it was fitted.
  Misfit improve(Goal goal) { return pass_at(goal, true); }
  Misfit measure(Goal goal) { return pass_at(goal, false); }
  void scale_second_slots(double by);

 private:
  template <class Step>
  Misfit pass(bool needs_sums, const Step& step);

  Misfit pass_at(Goal goal, bool improves);

  SlotRows& rows_;
  Buffer<float>& factors_;
  Targets targets_;
  /// The new factors of a slab.
  Buffer<float> next_;
};

}  // namespace lfrgen
