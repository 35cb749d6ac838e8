#pragma once

#include <functional>

#include "core/formats/reading/communities.hpp"
#include "core/formats/reading/declared_kind.hpp"
#include "core/formats/reading/labels.hpp"
#include "core/graph/bitmap.hpp"
#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// What a parser found in a file: arcs as they were listed, between *codes* for their ends.
///
/// In formats with positions a code is the node. Otherwise a small number is its own code, and
/// large numbers and names get theirs from a dictionary; `number_nodes` then closes the gaps.
class Arcs {
 public:
  /// `size_hint` is that of the file. Node ids may take about half of `context.memory`.
  Arcs(std::string file_name, Count size_hint, Context context);

  /// The part of the share that the arcs take.
  static constexpr double kListShare = 0.2;

  /// Numbers below this are their own codes.
  Node small_limit() const { return small_limit_; }
  Node code_of_number(Count id);
  Node code_of_name(std::string_view name);
  void prefetch(const KeyBatch& names) const { large_.prefetch(names); }

  void add(Node from, Node to) {
    pending_.push_back(make_arc(from, to));
    if (pending_.size() == kHandOver) flush();
  }
  /// Arcs between small numbers, none above `largest`.
  void add_small(std::span<const Edge> arcs, Node largest);

  /// Notes an edge's weight, which is dropped.
  void add_weight(std::string_view text);
  /// For a file that declares its arcs to be directed, so that dropping that is counted.
  void declare_directed() { declared.directed = counts_one_way = true; }

  /// Declares that codes are the nodes 0 to `nodes` - 1.
  void set_positions(Node nodes) { positions_ = nodes; }
  /// Declares that they are the ids `first` to `first` + `nodes` - 1.
  void set_range(Node first, Node nodes);
  /// For a parser that has listed its nodes: their codes, as numbers if all ids are and no number
  /// of the first side is above one of the second. The text of an id need last only until the next.
  Buffer<Node> codes_of(Node nodes, FunctionRef<std::string_view(Node)> id_of);
  /// Declares that each code so far only stands for the one at its place in `codes`.
  void translate(Buffer<Node> codes) { translation_ = std::move(codes); }
  /// Numbers the arcs' second ends on from the first ends, which go up to `last_id` at least.
  /// Returns what was added to them.
  Count separate_sides(Count last_id);

  /// The largest number that has a code.
  Count largest_number() const { return largest_; }
  /// Refuses the file if our tables and the parser's `bytes` for its `nodes` are too large.
  void check_room(std::size_t bytes, Count nodes);
  Count size() const { return list_->size() + pending_.size(); }
  const Progress& progress() const { return context_.progress; }

  /// Ends the input, and returns the number of nodes.
  Node number_nodes(NodeLabels& labels);
  /// `communities`, for the nodes that have just been numbered.
  std::optional<Communities> take_communities(Node nodes);
  /// Hands all arcs, between nodes, to `out` from many threads, and frees them.
  void drain(FunctionRef<void(std::span<Edge>)> out);
  /// What numbering the nodes holds, besides the labels.
  std::size_t memory() const;

  DeclaredKind declared;
  bool counts_one_way = false;
  /// By the codes before translation.
  std::optional<Communities> communities;
  std::vector<std::string> other_attributes;
  /// Lines or entries whose weights or further columns were ignored.
  Count weights = 0;
  /// Things to warn of that are not about single edges.
  std::vector<std::string> remarks;
  /// Things to mention that lose nothing of the graph.
  std::vector<std::string> notes;
  /// Set by formats that list each edge in both directions: refuses an arc that lacks its reverse.
  std::function<void(Node, Node)> refuse_one_way;

 private:
  static constexpr Node kLarge = Node{1} << 31;

  void flush();
  Node code_of_key(std::string_view key);
  static Count number_of(Node code, const Dictionary& large);
  Node node_of(Node code) const;
  void number_large(NodeLabels& labels, Node small);

  std::string file_name_;
  Context context_;
  Node small_limit_;
  std::unique_ptr<EdgeList> list_;
  Buffer<Edge> pending_;
  std::optional<Node> positions_;
  bool keeps_range_ = false;
  Buffer<Node> translation_;
  /// The last that `check_room` heard of.
  std::size_t parser_memory_ = 0;
  Count largest_ = 0;
  Bitmap small_;
  Dictionary large_;
  bool named_ = false;
  /// The nodes before each word of `small_`, unless the small ids are consecutive from `base_`.
  Buffer<Node> ranks_;
  Node base_ = 0;
  Buffer<Node> large_nodes_;
};

}  // namespace lfrgen
