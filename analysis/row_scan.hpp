#pragma once

#include "core/graph/edge_stream.hpp"

// For counting small subgraphs within a budget. A node's *row* is its arcs in a sorted list. One
// part of the list after the other is loaded, and the whole list is scanned against each.

namespace lfrgen {

/// Visits sorted arcs from many threads, in stretches of whole rows.
void scan_rows(EdgeStream arcs, const Progress& progress, EdgeVisitor visit);
/// What that takes.
std::size_t memory_for_row_scan(Count longest_row);

/// Calls `visit` with each row of a stretch.
template <class Visit>
void for_each_row(std::span<const Edge> arcs, const Visit& visit) {
  for (std::size_t begin = 0, end = 0; begin < arcs.size(); begin = end) {
    while (end < arcs.size() && first(arcs[end]) == first(arcs[begin])) ++end;
    visit(arcs.subspan(begin, end - begin));
  }
}

/// Consecutive arcs in memory, by their tails.
class RowPart {
 public:
  /// Takes as many of the next `arcs` as fit the `memory`, at 4 bytes each. It never ends between
  /// two that differ only in their lowest bit.
  RowPart(EdgeStream& arcs, Node nodes, std::size_t memory);

  /// Empty for a tail of another part.
  std::span<const Node> heads_of(Node tail) const {
    const Index* const start = start_of(tail);
    return {heads_.data() + start[0], heads_.data() + start[1]};
  }
  const Index* start_of(Node tail) const { return &starts_[std::min(tail - first_, tails_)]; }

 private:
  Node first_;
  Node tails_ = 0;
  Buffer<Index> starts_;
  Buffer<Node> heads_;
};

/// Visits all rows of the sorted `arcs` as `scan_rows` does, once with each part that fits the
/// share.
void scan_against_parts(EdgeList& arcs, Node nodes, Context context,
                        FunctionRef<void(std::span<const Edge> rows, const RowPart&)> visit);

}  // namespace lfrgen
