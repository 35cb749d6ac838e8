#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/formats/reading/dictionary.hpp"
#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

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
