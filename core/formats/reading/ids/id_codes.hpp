#pragma once

#include <bit>

#include "core/formats/reading/ids/labels.hpp"
#include "core/graph/bitmap.hpp"
#include "core/support/function_ref.hpp"

namespace lfrgen {

/// The *codes* that stand for the ids of a graph, or of one of its sides, while a file is read.
///
/// In formats with positions a code is the node. Otherwise a small number is its own code, and
/// large numbers and names get theirs from a dictionary; `number_nodes` then closes the gaps.
class IdCodes {
 public:
  /// Numbers below `small_limit` are small.
  explicit IdCodes(Node small_limit) : small_limit_(small_limit) {}

  static bool is_large(Node code) { return code >= kLarge; }

  Node of_number(Count id);
  Node of_name(std::string_view name);
  void prefetch(const KeyQueue& names) const { large_.prefetch(names); }
  /// For many small numbers: makes room up to `largest`, and then notes each.
  void expect_small(Node largest);
  void add_small(Node id) { small_.set(id); }

  /// Declares that codes are the nodes 0 to `nodes` - 1.
  void set_positions(Node nodes) { positions_ = nodes; }
  /// Declares that they are the ids `first` to `first` + `nodes` - 1.
  void set_range(Node first, Node nodes);
  /// Declares that each code so far only stands for the one at its place in `codes`.
  void translate(Buffer<Node> codes) { translation_ = std::move(codes); }

  Count number_of(Node code) const;
  /// The largest number that has a code.
  Count largest_number() const { return largest_; }
  /// The ids that have a code, and those of them in the dictionary.
  Count size() const;
  Node large_size() const { return large_.size(); }
  std::size_t memory() const;

  /// Ends the input, and returns the number of nodes. `check_table` hears of that number before
  /// their ids are listed in a table.
  Node number_nodes(NodeLabels& labels, FunctionRef<void(Count)> check_table);
  /// Only after that.
  Node node_of(Node code) const {
    if (!translation_.empty()) code = translation_[code];
    if (code >= kLarge) return named_ ? code - kLarge : large_nodes_[code - kLarge];
    if (ranks_.empty()) return code - base_;
    const std::uint64_t below = small_.words()[code / 64] & ((std::uint64_t{1} << code % 64) - 1);
    return ranks_[code / 64] + static_cast<Node>(std::popcount(below));
  }

  /// Whether that changes no code.
  bool are_nodes() const {
    return translation_.empty() && ranks_.empty() && base_ == 0 && !has_large_;
  }

 private:
  static constexpr Node kLarge = Node{1} << 31;

  void number_large(NodeLabels& labels, Node small);

  Node small_limit_;
  std::optional<Node> positions_;
  bool keeps_range_ = false;
  Buffer<Node> translation_;
  Count largest_ = 0;
  Bitmap small_;
  Dictionary large_;
  bool named_ = false;
  bool has_large_ = false;
  /// The nodes before each word of `small_`, unless the small ids are consecutive from `base_`.
  Buffer<Node> ranks_;
  Node base_ = 0;
  Buffer<Node> large_nodes_;
};

}  // namespace lfrgen
