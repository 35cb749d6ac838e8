#pragma once

#include <optional>
#include <string>

#include "core/graph/degree_sequence.hpp"

namespace lfrgen {

/// An Erdős–Gallai inequality: the `nodes` largest degrees need `needed` edge ends, and can have
/// `available` at most, among themselves and with all others.
struct ErdosGallai {
  Count nodes = 0;
  Count needed = 0;
  Count available = 0;

  Count excess() const { return needed - std::min(needed, available); }
  Count slack() const { return available - std::min(needed, available); }
};

/// The inequalities of one sequence, for growing numbers of nodes. Linear in its groups in all.
class Inequalities {
 public:
  explicit Inequalities(std::span<const ValueGroup> groups);

  /// For the `k` largest degrees, which add up to `needed`. No earlier call had a larger `k`.
  ErdosGallai at(Count k, Count needed);
  /// The number of degrees that are at least the last `k`.
  Count large() const { return large_; }

 private:
  /// Those of the large degrees.
  std::span<const ValueGroup> groups_;
  Count large_ = 0;
  Count small_ends_ = 0;
  Count ends_ = 0;
};

/// The inequality that fails by most; its excess is 0 if all hold. Linear in the number of groups.
ErdosGallai worst_inequality(std::span<const ValueGroup> groups);

/// The condition that keeps any simple graph from having these degrees, if there is one.
std::optional<std::string> why_not_graphical(const DegreeSequence& degrees);

}  // namespace lfrgen
