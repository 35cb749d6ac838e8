#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/graph/degree_sequence.hpp"

namespace lfrgen {

/// A Fulkerson-Chen-Anstee inequality: the `tails` largest out-degrees need `needed` heads, and can
/// have `available` at most. Where no tail is a head, it is that of Gale and Ryser.
struct FulkersonCut {
  Count tails = 0;
  Count needed = 0;
  Count available = 0;
  /// The nodes with more in-arcs than those tails can give them, and with at least as many.
  Count heads_above = 0;
  Count heads_reaching = 0;

  Count excess() const { return needed - std::min(needed, available); }
  Count slack() const { return available - std::min(needed, available); }
};

/// The cut before the first node, and those after each group of equal out-degree above 0. No other
/// can fail alone. O(k log k) for k classes.
std::vector<FulkersonCut> fulkerson_cuts(const DegreeSequence& degrees);

/// The condition that keeps any directed or bipartite graph from having these degrees.
std::optional<std::string> why_no_arcs_fit(const DegreeSequence& degrees);

}  // namespace lfrgen
