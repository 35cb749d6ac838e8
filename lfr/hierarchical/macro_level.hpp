#pragma once

#include "lfr/communities/obstacles.hpp"

// The upper level of a hierarchical model. It is a plain model of its own, and each of its
// communities is another.

namespace lfrgen {

struct MacroLaw {
  /// The part of μ that leaves the macro communities too.
  std::optional<double> mixing;
  std::optional<Node> min;
  std::optional<Node> max;
};

/// The laws of the micro communities, and of the macro ones above them.
struct Hierarchy : Planting {
  MacroLaw macro;
};

/// The model whose communities are the macro ones. All bounds are set.
Planting macro_level(const Hierarchy& model);

/// Tests necessary conditions on the macro communities for typical `degrees`, with a margin of the
/// factor `caution`. All bounds are set.
Obstacle macro_obstacle(const Hierarchy& model, const DegreeSequence& degrees, double caution);

struct MacroCommunity {
  Node size;
  Node overlapping_nodes;
};

/// By decreasing size. Each can be parted into micro communities within their bounds, and has its
/// share of the overlapping nodes. Throws BadDraw.
std::vector<MacroCommunity> draw_macro_communities(const Hierarchy& model, unsigned attempt,
                                                   Seed seed);

/// The model within one of them, but for its nodes' degrees.
Planting micro_level(const Hierarchy& model, MacroCommunity macro);

}  // namespace lfrgen
