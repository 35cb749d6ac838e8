#pragma once

#include "core/formats/reading/node_tables/community_columns.hpp"
#include "core/formats/text/table.hpp"

namespace lfrgen {

/// A file with a row for each node and its communities: any table of that kind, a label for each
/// node in order as in Pajek's partitions, or Infomap's modules.
class NodeRows {
 public:
  /// `is_node` tells the graph's ids, and `has_names` whether they may be no numbers. If the user
  /// has said that the file is of this layout, it `is_known`.
  NodeRows(TextFile& file, const CommunityColumnHints& hints,
           FunctionRef<bool(std::string_view)> is_node, bool has_names, bool is_known);

  Table& table() { return table_; }
  const TableHead& head() const { return head_; }
  /// If not, the rows go by the order of the nodes.
  bool has_ids() const { return has_ids_; }
  /// The count in the first line of Pajek's partition.
  std::optional<Count> vertices() const { return vertices_; }
  /// Whether Infomap wrote it. That knows the nodes of a Pajek network by their numbers.
  bool is_from_infomap() const;
  /// Whether each row starts with the node and one of its communities, and has nothing but those.
  bool is_plain() const;
  /// For such rows: whether all their further columns hold communities too.
  bool has_open_end() const { return columns_.open_from <= 2; }

  /// Whether the rows of nodes end before this row, as they do at the links of Infomap's trees.
  bool ends_at(const Fields& row) const { return is_tree_ && row[0].starts_with('*'); }
  std::string_view node_of(const Fields& row) const;
  /// Calls `visit` with each cell that has communities. `separators` may part them.
  void for_each_label(const Fields& row, FunctionRef<void(std::string_view)> visit) const;
  std::string_view separators() const { return separators_; }

 private:
  void check_first_row(const CommunityColumnHints& hints,
                       FunctionRef<bool(std::string_view)> is_node) const;
  void choose_separators();

  bool starts_homeless_;
  std::optional<Count> vertices_;
  Table table_;
  TableHead head_;
  bool is_tree_;
  /// In a tree: the cells of a row that follow its node.
  std::size_t after_node_ = 0;
  bool has_ids_;
  CommunityColumns columns_;
  std::string separators_;
};

/// Whether the file shows by a mark or by its headings that its rows are about nodes.
bool is_marked_as_node_rows(const TextFile::Sample& sample);

}  // namespace lfrgen
