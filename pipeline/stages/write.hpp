#pragma once

#include "core/formats/writing/graph_writer.hpp"
#include "core/graph/degree_sequence.hpp"

namespace lfrgen {

/// Where a finished graph goes.
class WriteStage {
 public:
  struct Input {
    Input(const DegreeSequence& degrees, EdgeStream edges, const NodeLabels& labels,
          std::optional<CopiedMemberships> memberships)
        : graph{degrees.nodes(), std::move(edges), labels,
                memberships,     degrees.rows(),   degrees.kind()},
          isolated(degrees.isolated()),
          isolated_columns(degrees.kind() == GraphKind::kBipartite
                               ? degrees.shape().heads() - degrees.in_degrees().connected()
                               : 0) {}

    SortedGraph graph;
    /// The number of nodes without an edge, and of those on a second side.
    Node isolated;
    Node isolated_columns;
  };

  virtual ~WriteStage() = default;

  virtual std::size_t least_memory(Count edges) const = 0;
  /// Called before the work, so that a place that cannot be written is noticed early. Collective.
  virtual void open(Team& /*team*/) {}
  /// Called with the communities of each attempt, while its edges are being made.
  virtual void write_ahead(CopiedMemberships /*memberships*/, Progress& /*progress*/) {}
  /// Progress is counted in edges.
  virtual void run(Input input, Context context) = 0;
};

}  // namespace lfrgen
