#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/formats/reading/ids/dictionary.hpp"
#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

/// The ids that a file gave to the nodes 0 to n - 1: consecutive numbers, increasing numbers with
/// gaps, or names. Each side of a bipartite graph has such ids of its own.
struct NodeLabels {
  /// For a bipartite graph whose sides both count from 0.
  static NodeLabels of_places(Node rows);

  /// The id of node 0, if the ids are consecutive.
  Count base = 0;
  Buffer<Count> numbers;
  Dictionary names;
  /// Whether the format has no ids but the nodes' places, like METIS.
  bool positional = true;
  /// Those of the rows and of the columns, in place of all the above; or none.
  std::vector<NodeLabels> sides;
  Node rows = 0;
  /// What a matrix has above the names of its rows.
  std::string corner;

  /// The ids of the arcs' first and second ends. The latter count from the node `rows`.
  const NodeLabels& of_tails() const { return sides.empty() ? *this : sides.front(); }
  const NodeLabels& of_heads() const { return sides.empty() ? *this : sides.back(); }

  /// Whether any node has a name.
  bool named() const { return of_tails().names.size() > 0 || of_heads().names.size() > 0; }
  /// On each side.
  bool consecutive() const {
    return !named() && of_tails().numbers.empty() && of_heads().numbers.empty();
  }
  Count number(Node node) const {
    return node < rows ? of_tails().own_number(node) : of_heads().own_number(node - rows);
  }
  /// Of `nodes` nodes without names.
  Count largest_number(Node nodes) const;
  /// Whether one of `nodes` nodes has the id of another, on the other side.
  bool sides_share_an_id(Node nodes) const;

  /// Appends a number as it is, and a name by `append_name`.
  void append_id(std::string& out, Node node,
                 void (*append_name)(std::string&, std::string_view)) const;
  /// The node among `nodes` that has this id. Not for two sides together.
  std::optional<Node> find(std::string_view id, Node nodes) const;
  std::optional<Node> find(Count id, Node nodes) const;
  std::size_t memory() const;

 private:
  Count own_number(Node node) const { return numbers.empty() ? base + node : numbers[node]; }
};

}  // namespace lfrgen
