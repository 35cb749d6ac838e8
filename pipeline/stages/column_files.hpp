#pragma once

#include "core/formats/writing/graph_writer.hpp"
#include "model/model.hpp"

namespace lfrgen {

/// Writes each column of a ground truth to a file of its own, beside the graph.
class ColumnFiles {
 public:
  /// `format` is the graph's. `folder` may be empty, for the working directory.
  ColumnFiles(const Format& format, CommunityLayout layout, std::string folder, Outputs& outputs)
      : format_(format), layout_(layout), folder_(std::move(folder)), outputs_(outputs) {}

  /// Whether some format and layout give the column a file of this name.
  static bool is_file_of(const ColumnHeading& heading, std::string_view file);

  /// Opens the files of the outline's columns. Unless this is called, nothing is written.
  void open(const Outline& outline);
  /// Writes what it can while the edges are made. A later attempt replaces that.
  void write_ahead(const GroundTruth& truth, Progress& progress);
  /// Writes what is left, once the graph is finished.
  void write(const SortedGraph& graph, Progress& progress);

  /// The files so far, without the folder.
  const std::vector<std::string>& names() const { return names_; }

 private:
  OutputFile& add(const ColumnHeading& heading, std::string name);
  bool can_write_ahead(const OutputFile& file) const;
  void write_groups(const NodeColumn& column, const NodeLabels& labels, Progress& progress);
  void write_origins(const NodeColumn& column);

  const Format& format_;
  CommunityLayout layout_;
  std::string folder_;
  Outputs& outputs_;
  bool is_open_ = false;
  /// By the column's name.
  std::map<std::string_view, OutputFile*> files_;
  std::vector<std::string> names_;
};

}  // namespace lfrgen
