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
};

/// The inequality that fails by most; its excess is 0 if all hold. Linear in the number of groups.
ErdosGallai worst_inequality(std::span<const ValueGroup> groups);

/// The condition that keeps any simple graph from having these degrees, if there is one.
std::optional<std::string> why_not_graphical(const DegreeSequence& degrees);

}  // namespace lfrgen
