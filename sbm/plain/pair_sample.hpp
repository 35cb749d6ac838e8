#pragma once

#include "core/graph/edge_stream.hpp"
#include "core/graph/graph_kind.hpp"
#include "core/support/random.hpp"
#include "core/support/team.hpp"

namespace lfrgen {

/// The pairs from one stretch of nodes to another. If both begin at the same node, they are the
/// pairs of two different nodes in that one stretch.
struct Patch {
  Node first_row;
  Node rows;
  Node first_column;
  Node columns;

  bool is_inside() const { return first_row == first_column; }
  Count pairs(GraphKind kind) const {
    return is_inside() ? Count{rows} * (rows - 1) / (has_arcs(kind) ? 1 : 2)
                       : Count{rows} * columns;
  }
};

/// A given number of different pairs from each of many patches, with every choice equally likely.
/// The edges are drawn as they are visited, in time linear in their number and with no memory.
class PairSample {
 public:
  PairSample(GraphKind kind, Seed seed) : kind_(kind), seed_(seed) {}

  static std::size_t memory_for(Count patches) { return 2 * patches * sizeof(Entry); }

  /// In an undirected graph, the rows of a patch come before its columns.
  void add(Patch patch, Count edges);
  Count edges() const { return entries_.empty() ? 0 : entries_.back().end; }

  /// Visits this process's part of the edges from many threads. They are the same every time.
  void visit(EdgeVisitor visitor, const Team& team, const Progress& progress) const;

 private:
  struct Entry {
    Patch patch;
    /// The edges of this and all earlier patches.
    Count end;
  };
  class Task;

  GraphKind kind_;
  Seed seed_;
  Buffer<Entry> entries_;
};

}  // namespace lfrgen
