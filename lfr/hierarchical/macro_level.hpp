#pragma once

#include "lfr/communities/obstacles.hpp"

// The upper level of a hierarchical model. It is a plain model of its own, and each of its
// communities is another.

namespace lfrgen {

/// The model whose communities are the macro ones. All bounds are set.
LfrParameters macro_level(const LfrParameters& model);

/// Tests necessary conditions on the macro communities for typical `degrees`. All bounds are set.
Obstacle macro_obstacle(const LfrParameters& model, const DegreeSequence& degrees);

struct MacroCommunity {
  Node size;
  Node overlapping_nodes;
};

/// By decreasing size. Each can be parted into micro communities within their bounds, and has its
/// share of the overlapping nodes. Throws BadDraw.
std::vector<MacroCommunity> draw_macro_communities(const LfrParameters& model, unsigned attempt,
                                                   Seed seed);

/// The model within one of them, but for its nodes' degrees.
LfrParameters micro_level(const LfrParameters& model, MacroCommunity macro);

}  // namespace lfrgen
