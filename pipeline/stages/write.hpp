#pragma once

#include "core/formats/writing/graph_writer.hpp"

namespace lfrgen {

/// Where a finished graph goes.
class WriteStage {
 public:
  struct Input {
    SortedGraph graph;
    /// The number of nodes without an edge.
    Node isolated;
  };

  virtual ~WriteStage() = default;

  virtual std::size_t least_memory(Count edges) const = 0;
  /// Called before the work, so that a place that cannot be written is noticed early.
  virtual void open() {}
  /// Called with the communities of each attempt, while its edges are being made.
  virtual void write_ahead(const Memberships& /*memberships*/, Progress& /*progress*/) {}
  /// Progress is counted in edges.
  virtual void run(Input input, Context context) = 0;
};

}  // namespace lfrgen
