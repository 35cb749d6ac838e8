#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

/// Numbers distinct byte strings in the order of their first appearance.
class Dictionary {
 public:
  Node add(std::string_view key);
  std::optional<Node> find(std::string_view key) const;
  Node size() const { return static_cast<Node>(ends_.size()); }
  std::string_view operator[](Node index) const {
    const Count begin = index == 0 ? 0 : ends_[index - 1];
    return {bytes_.data() + begin, ends_[index] - begin};
  }
  std::size_t memory() const {
    return bytes_.capacity() + 8 * ends_.capacity() + 4 * slots_.size();
  }

 private:
  std::size_t slot_of(std::string_view key) const;

  Buffer<char> bytes_;
  Buffer<Count> ends_;
  Buffer<Node> slots_ = Buffer<Node>(16, kNoNode);
};

/// The ids that a file gave to the nodes 0 to n - 1: consecutive numbers, increasing numbers with
/// gaps, or names.
struct NodeLabels {
  /// The id of node 0, if the ids are consecutive.
  Count base = 0;
  Buffer<Count> numbers;
  Dictionary names;
  /// Whether the format has no ids but the nodes' places, like METIS.
  bool positional = true;

  bool named() const { return names.size() > 0; }
  bool consecutive() const { return !named() && numbers.empty(); }
  Count number(Node node) const { return numbers.empty() ? base + node : numbers[node]; }
  /// Appends a number as it is, and a name by `append_name`.
  void append_id(std::string& out, Node node,
                 void (*append_name)(std::string&, std::string_view)) const;
  /// The node among `nodes` that has this id.
  std::optional<Node> find(std::string_view id, Node nodes) const;
  std::optional<Node> find(Count id, Node nodes) const;
  std::size_t memory() const { return 8 * numbers.capacity() + names.memory(); }
};

}  // namespace lfrgen
