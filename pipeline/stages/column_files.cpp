#include "pipeline/stages/column_files.hpp"

#include <filesystem>

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

std::string file_name(const ColumnHeading& heading, CommunityLayout layout, bool as_original) {
  if (layout == CommunityLayout::kMembers) return fmt::format("{}.cmty.txt", heading.name);
  if (as_original && !heading.original_file.empty()) return std::string(heading.original_file);
  return fmt::format("{}.txt", heading.name);
}

}  // namespace

bool ColumnFiles::is_file_of(const ColumnHeading& heading, std::string_view file) {
  return file == file_name(heading, CommunityLayout::kMembers, false) ||
         file == file_name(heading, CommunityLayout::kNodes, false) ||
         file == file_name(heading, CommunityLayout::kNodes, true);
}

void ColumnFiles::open(const Outline& outline) {
  is_open_ = true;
  for (const ColumnHeading* heading : outline.columns)
    add(*heading, file_name(*heading, layout_, format_.is_original));
}

// The disk has little to do until the edges come, and then it is the limit. The layers have the
// whole budget now, so this takes the buffer of one thread.
void ColumnFiles::write_ahead(const GroundTruth& truth, Progress& progress) {
  if (!is_open_) return;
  with_threads(1, [&] {
    for (const NodeColumn& column : truth.columns()) {
      if (column.groups() == nullptr) {
        write_origins(column);
      } else if (OutputFile& file = *files_.at(column.heading->name); can_write_ahead(file)) {
        file.clear();
        write_groups(column, truth.labels(), progress);
      }
    }
  });
}

void ColumnFiles::write(const SortedGraph& graph, Progress& progress) {
  if (!is_open_) return;
  for (const NodeColumn& column : graph.columns) {
    if (column.groups() != nullptr && !can_write_ahead(*files_.at(column.heading->name)))
      write_groups(column, graph.labels, progress);
  }
}

OutputFile& ColumnFiles::add(const ColumnHeading& heading, std::string name) {
  const std::string path = std::filesystem::path(folder_) / names_.emplace_back(std::move(name));
  return *(files_[heading.name] = &outputs_.add(path, heading.name));
}

// A later attempt has to take it back, and lists of members need memory that the layers have.
bool ColumnFiles::can_write_ahead(const OutputFile& file) const {
  return file.is_regular() && layout_ == CommunityLayout::kNodes;
}

void ColumnFiles::write_groups(const NodeColumn& column, const NodeLabels& labels,
                               Progress& progress) {
  const NodeGroups& groups = *column.groups();
  const CommunityFile style{
      layout_, format_.is_original, ids_beside(format_, labels, groups.memberships.nodes()),
      column.heading->original_has_last_blank, format_.is_original ? nullptr : groups.names};
  write_communities(groups.memberships, style, *files_.at(column.heading->name), progress);
}

// They are the same in every attempt, and need no file if the graph's file shows the real ids.
void ColumnFiles::write_origins(const NodeColumn& column) {
  const auto [ids, nodes, copies] = std::get<NodeOrigins>(column.values);
  const ColumnHeading& heading = *column.heading;
  if (files_.contains(heading.name) || (copies == 1 && !needs_id_map(format_, *ids, nodes))) return;
  write_id_map(format_, *ids, nodes,
               add(heading, file_name(heading, CommunityLayout::kNodes, false)), copies);
}

}  // namespace lfrgen
