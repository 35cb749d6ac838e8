#pragma once

#include <array>

#include "core/formats/reading/graph/arcs.hpp"

// For the formats that number the nodes of both sides together.

namespace lfrgen {

/// The listed nodes on each side, in their order.
using Sides = std::array<Buffer<Node>, 2>;

/// What `part_sides` takes at most.
constexpr std::size_t sides_memory(Count nodes) { return 3 * sizeof(Node) * nodes; }

/// Turns the arcs between `nodes` listed nodes into arcs from places among the rows to places
/// among the columns. Without `columns`, those are the nodes that arcs lead to. Refuses an edge
/// within a side, whose ends `id_of` names.
Sides part_sides(Arcs& arcs, Node nodes, std::optional<Bitmap> columns,
                 FunctionRef<std::string(Node)> id_of);

/// For nodes that have only their places. Unless the rows come first, those become ids from 1.
void keep_places(Arcs& arcs, const Sides& sides);

/// The values of a node attribute that may tell the sides.
class SideAttribute {
 public:
  /// NetworkX's name, and then igraph's, which files also use for other things.
  static constexpr std::array<std::string_view, 2> kNames{"bipartite", "type"};

  void set(Node node, std::string_view value);
  bool is_given() const { return counts_[0] > 0; }
  /// Whether it has both 0 and 1, or false and true, and nothing else.
  bool is_flag() const;
  /// The second side, if each of `nodes` has one of two values. With `may_lack`, having none
  /// counts as a value.
  std::optional<Bitmap> columns(Node nodes, bool may_lack) const;
  std::size_t memory() const { return (having_[0].capacity() + having_[1].capacity()) / 8; }

 private:
  /// In the order in which they come.
  std::array<std::string, 2> values_;
  std::array<Bitmap, 2> having_{Bitmap(), Bitmap()};
  std::array<Count, 2> counts_{};
  bool has_third_ = false;
};

}  // namespace lfrgen
