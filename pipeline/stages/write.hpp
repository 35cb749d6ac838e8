#pragma once

#include "core/formats/writing/graph_writer.hpp"
#include "core/graph/degree_sequence.hpp"
#include "model/model.hpp"

namespace lfrgen {

/// Where a finished graph goes.
class WriteStage {
 public:
  struct Input {
    Input(const DegreeSequence& degrees, EdgeStream edges, const NodeLabels& labels,
          NodeColumns columns)
        : graph{degrees.nodes(),    std::move(edges), labels,
                std::move(columns), degrees.rows(),   degrees.kind()},
          isolated(degrees.isolated()),
          isolated_columns(degrees.kind() == GraphKind::kBipartite
                               ? degrees.shape().heads() - degrees.in_degrees().connected()
                               : 0) {}

    SortedGraph graph;
    /// The number of nodes without an edge, and of those on a second side.
    Node isolated;
    Node isolated_columns;
  };

  /// The name that progress and timings show for it.
  static constexpr const char* kName = "sort and write";

  virtual ~WriteStage() = default;

  virtual std::size_t least_memory(Count edges) const = 0;
  /// Called before the work, so that a place that cannot be written is noticed early. Collective.
  virtual void open(Team& /*team*/) {}
  /// Called with the ground truth of each attempt, while its edges are being made.
  virtual void write_ahead(const GroundTruth& /*truth*/, Progress& /*progress*/) {}
  /// Progress is counted in edges.
  virtual void run(Input input, Context context) = 0;
};

}  // namespace lfrgen
