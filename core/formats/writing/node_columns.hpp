#pragma once

#include <variant>

#include "core/formats/reading/ids/labels.hpp"
#include "core/graph/memberships.hpp"

// A ground truth is a list of named columns, each with a value for every node.

namespace lfrgen {

/// What a column is called in each place where it appears.
struct ColumnHeading {
  /// Its file is NAME.txt, and Python knows it by this name, with `_` for `-`.
  std::string_view name;
  /// The attribute of the nodes, in formats that have attributes.
  std::string_view attribute{};
  /// Its file beside the original generator's network.dat, if that generator writes one.
  std::string_view original_file{};
  /// Whether the lines of that file end with a blank.
  bool original_has_last_blank = true;
  /// If it is a further level of communities: what the keys of its scores start with.
  std::string_view level_prefix{};
};

inline constexpr ColumnHeading kCommunitiesColumn{"communities", "community", "community.dat"};
inline constexpr ColumnHeading kBlocksColumn{"blocks", "block"};
inline constexpr ColumnHeading kOriginsColumn{"origins"};

/// The groups that each node is in, such as its communities.
struct NodeGroups {
  CopiedMemberships memberships;
  /// The groups' own names, if a user gave any.
  const Dictionary* names = nullptr;
};

/// The real node that each node stands for: node v has the id of node v mod `nodes`.
struct NodeOrigins {
  const NodeLabels* ids;
  Node nodes;
  Node copies;
};

/// It refers to tables of the ground truth, which has to outlive it.
struct NodeColumn {
  const ColumnHeading* heading;
  std::variant<NodeGroups, NodeOrigins> values;

  /// Null for a column of another kind.
  const NodeGroups* groups() const { return std::get_if<NodeGroups>(&values); }
};

/// The communities come first, if there are any. In any further column a node has at most one
/// group.
using NodeColumns = std::vector<NodeColumn>;

}  // namespace lfrgen
