#pragma once

#include <string_view>

#include "core/graph/edge.hpp"

namespace lfrgen {

/// A directed graph has *arcs*, from a tail to a head. So has a bipartite one: its nodes are the
/// *rows* and then the *columns* of a matrix, and every arc leads from a row to a column.
enum class GraphKind { kUndirected, kDirected, kBipartite };

constexpr bool has_arcs(GraphKind kind) { return kind != GraphKind::kUndirected; }

constexpr std::string_view name_of(GraphKind kind) {
  if (!has_arcs(kind)) return "undirected";
  return kind == GraphKind::kDirected ? "directed" : "bipartite";
}

struct GraphShape {
  Node nodes = 0;
  Count edges = 0;
  GraphKind kind = GraphKind::kUndirected;
  /// The size of a bipartite graph's first side, and otherwise 0.
  Node rows = 0;
  bool weighted = false;

  /// The height and the width of its matrix.
  Node tails() const { return kind == GraphKind::kBipartite ? rows : nodes; }
  Node heads() const { return nodes - rows; }
};

}  // namespace lfrgen
