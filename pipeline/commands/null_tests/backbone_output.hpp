#pragma once

#include "analysis/backbone/row_pairs.hpp"
#include "pipeline/commands/command.hpp"
#include "pipeline/stages/to_file.hpp"

namespace lfrgen {

/// The tested pairs of rows, with their results.
struct TestedPairs {
  const RowPairs& pairs;
  /// Of the rows.
  const NodeLabels& labels;
  RowPairs::Tally tally;
  Buffer<double> corrected;
  Count samples;
  double alpha;

  /// Those that pass, in order.
  void for_each_in_backbone(FunctionRef<void(Count index, Edge, Degree shared)> visit) const;
  Figures figures_of(Count index, Edge pair, Degree shared) const;
};

/// Where a backbone goes: to a graph's file, to a table, and into the JSON.
class BackboneOutput {
 public:
  /// Opens the files, so that a place that cannot be written is refused before the work.
  BackboneOutput(const Job& job, const std::optional<std::string>& table, Session& session);

  std::size_t least_memory(Count pairs) const;
  /// Adds its size, and its pairs if anyone reads those, to the manifest.
  void write(const TestedPairs& tested, Node rows, Manifest& manifest, Context context);

 private:
  void write_table(const TestedPairs& tested);
  void write_graph(const TestedPairs& tested, Node rows, Count size, Context context);

  bool lists_pairs_;
  std::optional<ToFile> graph_;
  /// For a table that comes without a graph.
  Outputs outputs_;
  OutputFile* table_ = nullptr;
};

}  // namespace lfrgen
