#pragma once

#include <span>

#include "core/formats/reading/ids/labels.hpp"
#include "core/formats/text/fields.hpp"

namespace lfrgen {

/// The nodes by whose ids the rows of a file go: those of a graph, or of a ground truth.
struct KnownNodes {
  const NodeLabels& labels;
  Node count;
  /// Whether they are from a Pajek network, whose vertices have numbers beside their labels.
  bool has_vertices = false;
  /// The node of each such vertex. Empty if their orders agree.
  std::span<const Node> vertices{};
  /// Whether they are those of a ground truth, and the file is a clustering to be scored. Such a
  /// file may leave out any node, and may add none.
  bool are_of_truth = false;

  /// For messages.
  std::string_view owner() const { return are_of_truth ? "the truth" : "the graph"; }

  /// The node that has this id in a file of communities. Where nodes have only positions, the file
  /// may count from 0 or from 1, so this may be the one after the last.
  std::optional<Node> find(std::string_view id) const {
    if (!labels.positional) return labels.find(id, count);
    const auto number = parse_whole(id);
    return number && *number <= count ? std::optional(static_cast<Node>(*number)) : std::nullopt;
  }
};

}  // namespace lfrgen
