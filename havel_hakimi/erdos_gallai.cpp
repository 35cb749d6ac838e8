#include "havel_hakimi/erdos_gallai.hpp"

#include "core/support/error_text.hpp"

namespace lfrgen {

Inequalities::Inequalities(std::span<const ValueGroup> groups) : groups_(groups) {
  for (const ValueGroup group : groups) {
    large_ += group.count;
    ends_ += Count{group.value} * group.count;
  }
}

ErdosGallai Inequalities::at(Count k, Count needed) {
  for (; !groups_.empty() && groups_.back().value < k;
       groups_ = groups_.first(groups_.size() - 1)) {
    large_ -= groups_.back().count;
    small_ends_ += Count{groups_.back().value} * groups_.back().count;
  }
  const Count others = large_ > k ? (large_ - k) * k + small_ends_ : ends_ - needed;
  return {k, needed, k * (k - 1) + others};
}

// It is enough to test the last node of each group (Tripathi and Vijay), while k <= degree + 1
// at the group's first node.
ErdosGallai worst_inequality(std::span<const ValueGroup> groups) {
  Inequalities inequalities(groups);
  ErdosGallai worst;
  Count k = 0;
  Count needed = 0;
  for (const ValueGroup group : groups) {
    if (group.value < k) break;
    k += group.count;
    needed += Count{group.value} * group.count;
    const ErdosGallai here = inequalities.at(k, needed);
    if (here.excess() > worst.excess()) worst = here;
  }
  return worst;
}

std::optional<std::string> why_not_graphical(const DegreeSequence& degrees) {
  if (degrees.ends() % 2 == 1) {
    return fmt::format("they add up to {}, which is odd, but every edge has two ends",
                       degrees.ends());
  }
  if (degrees.max() > 0 && degrees.max() >= degrees.nodes()) {
    return fmt::format(
        "a node has degree {}, but there are only {} other nodes (Erdős–Gallai condition at k = 1)",
        degrees.max(), degrees.nodes() - 1);
  }
  const ErdosGallai worst = worst_inequality(degrees.groups());
  if (worst.excess() == 0) return std::nullopt;
  return fmt::format(
      "the Erdős–Gallai condition fails at k = {0}: the {0} largest degrees add up to {1}, but "
      "those nodes can have only {2} edge ends",
      worst.nodes, worst.needed, worst.available);
}

}  // namespace lfrgen
