#pragma once

#include "core/graph/edge.hpp"
#include "core/graph/sorted_values.hpp"
#include "core/support/figures.hpp"

namespace lfrgen {

/// A graph's degrees. Realisation and randomisation call a node by its rank in this order, so nodes
/// of degree 0 come last.
class DegreeSequence : public SortedValues {
 public:
  using SortedValues::SortedValues;
  explicit DegreeSequence(SortedValues degrees) : SortedValues(std::move(degrees)) {}
  /// The sorted form of degrees that are given node by node.
  static DegreeSequence of(std::span<const Degree> degrees) {
    return DegreeSequence(SortedValues::of(degrees));
  }

  Node nodes() const { return size(); }
  /// The number of nodes that have an edge.
  Node connected() const {
    return groups().empty() || min() > 0 ? nodes() : nodes() - groups().back().count;
  }
  Count ends() const { return sum(); }
  Count edges() const { return sum() / 2; }
};

struct RankedNodes {
  DegreeSequence degrees;
  /// The node that has each rank. Equal degrees keep their order.
  Buffer<Node> nodes;
};

/// For degrees that are given node by node. Those above `largest` are only slower.
RankedNodes ranked_nodes(std::span<const Degree> degrees, Degree largest);

/// The numbers of nodes and edges, and the extreme and mean degrees.
Figures figures_of(const DegreeSequence& degrees);

/// The inverse of a permutation.
Buffer<Node> inverted(std::span<const Node> permutation);

}  // namespace lfrgen
