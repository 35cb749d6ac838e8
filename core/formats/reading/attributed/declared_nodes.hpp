#pragma once

#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/reading/graph/graph_reader.hpp"
#include "core/formats/reading/graph/sides.hpp"
#include "core/formats/reading/ids/id_table.hpp"

namespace lfrgen {

/// For the formats that list their nodes with attributes, and whose edges refer to those by id.
///
/// Where the ids are only serial numbers, the nodes go by their labels or names, unless two share
/// one on a side. Nodes are never merged.
class DeclaredNodes {
 public:
  /// What we keep of a node's attributes.
  struct Entry {
    std::string id;
    /// Its label and its name; empty if it has none.
    std::array<std::string, 2> names;
    /// The same for the attributes that may tell its side.
    std::array<std::string, 2> sides;
    std::vector<Community> communities;
  };

  /// `ids` may hold some that count as declared. If none gets a label, they are only positions.
  DeclaredNodes(const TextFile& file, const ReadOptions& options, Arcs& arcs,
                IdTable ids = IdTable());

  /// Whether `set` would look at this attribute of the nodes. One that is not kept is noted.
  bool wants(std::string_view attribute);
  void set(Entry& entry, std::string_view attribute, std::string_view value);
  /// Leaves `entry` empty.
  void declare(Entry& entry);

  /// The same as `wants` for an attribute of the edges, whose value goes to `weigh`.
  bool is_weight(std::string_view attribute);
  /// One that is called weight counts before one that is called value.
  void weigh(std::string_view attribute, std::string_view value);
  /// Its ends may be declared later.
  void add_edge(std::string_view source, std::string_view target, bool directed);

  /// Gives the arcs their final ids.
  void finish();

 private:
  /// The labels or the names.
  struct Names {
    IdTable texts = IdTable();
    /// For each id, up to the last that has one.
    Buffer<Node> of_node{};
    /// One that two nodes have.
    std::optional<std::string> shared;
    bool differs_from_ids = false;
  };

  Node index_of(std::string_view id);
  void flush_edges();
  void give(Names& names, Node index, std::string_view text);
  std::optional<Bitmap> find_columns();
  void find_shared(Names& names, const Sides& sides);
  const Names* choose_names(const Sides& sides);
  void note_unused_names(const Names* chosen);
  void note_dropped(std::string_view attribute);
  void check_room(std::size_t more = 0);
  void check_complete() const;

  const TextFile& file_;
  const std::optional<std::string>& community_attribute_;
  Arcs& arcs_;
  IdTable ids_;
  /// The ids that were there from the start.
  Node presumed_;
  Bitmap declared_;
  /// Ids that an edge had first, each with its line.
  Buffer<std::pair<Node, Count>> early_;
  /// Of the edges that wait.
  KeyQueue ends_;
  std::array<Count, KeyQueue::kSize / 2> lines_{};
  std::array<bool, KeyQueue::kSize / 2> are_directed_{};
  bool serial_ids_ = true;
  std::array<Names, 2> names_;
  std::array<SideAttribute, 2> sides_;
};

}  // namespace lfrgen
