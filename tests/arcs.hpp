#pragma once

#include <ostream>

#include "tests/support.hpp"

// Oracles for directed and bipartite graphs. They share no code with the product.

namespace lfrgen::test {

/// Row and column sums. Unless the graph is `bipartite`, row i and column i are one node.
struct Margins {
  Degrees out;
  Degrees in;
  bool bipartite = false;

  GraphKind kind() const { return bipartite ? GraphKind::kBipartite : GraphKind::kDirected; }
  /// The node that is the first column.
  Node offset() const { return bipartite ? static_cast<Node>(out.size()) : 0; }
  RankedNodes ranked() const;

  /// Whether `arcs` are sorted, distinct and no loops, and have these sums.
  bool fit(const Edges& arcs) const;
  /// All such graphs, by exhaustive search.
  std::vector<Edges> graphs() const;
  Distribution uniform() const;
};

std::ostream& operator<<(std::ostream& out, const Margins& margins);

/// Every pair of lists of these lengths with equal totals, possible or not. The rows do not
/// increase.
std::vector<Margins> all_margins(Node rows, Node columns, bool bipartite);

/// Those of a random matrix with `draws` cells at most, and hubs on both sides.
Margins skewed_margins(Node rows, Node columns, Count draws, bool bipartite);

/// The paper's trade on two sets of heads: all outcomes with their probabilities.
Distribution after_trade_of_heads(const Distribution& before, Node one, Node other);

}  // namespace lfrgen::test
