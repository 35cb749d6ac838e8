#pragma once

#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/formats/reading/node_tables/node_rows.hpp"
#include "core/formats/reading/node_tables/seats.hpp"

namespace lfrgen {

struct PlainPairs;

/// Puts the rows of a file into `Seats`. Lines of plain numbers are parsed on all threads.
class NodeRowReader {
 public:
  NodeRowReader(TextFile& file, const CommunityReading& how, Seats& seats);

  void read();
  const NodeRows& rows() const { return rows_; }

 private:
  bool is_node(std::string_view id) const;
  bool has_names(Choice given) const;
  bool goes_by_vertices() const;
  Node node_of_vertex(Count place) const;
  void read_plain_lines();
  bool take_plain(PlainPairs& chunk, Count lines);
  void read_lines(std::string_view lines);
  void read_line(std::string_view line);
  void read_label();
  void read_row();
  void seat(Node code);

  TextFile& file_;
  Seats& seats_;
  const KnownNodes* known_;
  /// Without known nodes: the words at the file's top that could be nodes.
  std::set<std::string, std::less<>> likely_nodes_;
  NodeRows rows_;
  bool by_vertex_;
  bool has_ended_ = false;
  /// In a file without ids: the lines so far that stand for a node.
  Count places_ = 0;
  Fields row_;
  std::vector<Community> own_;
};

}  // namespace lfrgen
