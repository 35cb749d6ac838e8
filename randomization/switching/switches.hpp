#pragma once

#include "core/graph/edge.hpp"
#include "core/graph/graph_kind.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// An edge switch, which names its two edges by their index in the edge list.
struct Switch {
  Count one;
  Count other;
  bool crosswise;

  /// Two arcs have only one way to switch, which is to exchange their heads.
  constexpr Switched applied_to(Edge a, Edge b, GraphKind kind) const {
    if (!has_arcs(kind)) return {a, b, crosswise};
    return {make_arc(first(a), second(b)), make_arc(first(b), second(a))};
  }
};

/// The `index`-th switch of a sequence on `edges` >= 2 edges: two different edges and a direction.
inline Switch random_switch(Seed seed, Count index, Count edges) {
  Random random(seed.split(index));
  const std::uint64_t word = random.next();
  const Count one = scale(word, edges);
  const Count other = random.below(edges - 1);
  return {one, other + (other >= one ? 1 : 0), (word & 1) != 0};
}

}  // namespace lfrgen
