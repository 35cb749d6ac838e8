#pragma once

#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// Joins the streams of all subgraphs into one that is sorted. In a team each process has its own,
/// until the writer deals them.
class MergeStage {
 public:
  /// The number of edges may be an estimate.
  /// The first nodes of local edges are spread like the tails of arcs.
  MergeStage(const GraphShape& shape, bool has_local_edges, Context context)
      : sorter_(edge_sorter(shape.tails(), shape.edges, context,
                            has_local_edges ? GraphKind::kDirected : shape.kind)) {}

  static std::size_t least_memory(Count edges) { return Sorter::least_memory(edges); }

  /// Thread-safe.
  auto pusher() { return sorter_->pusher(); }
  void add(EdgeStream edges) { edges.drain(pusher()); }
  /// Once all are added. The result keeps the share, and sorts as it is read.
  EdgeStream merged() { return stream_of(std::move(sorter_)); }

 private:
  std::unique_ptr<Sorter> sorter_;
};

}  // namespace lfrgen
