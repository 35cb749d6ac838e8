#pragma once

#include "core/formats/text/table_head.hpp"
#include "core/support/function_ref.hpp"

namespace lfrgen {

inline constexpr ColumnOption kCommunityColumnOption{"--community-columns", "NODE,COMMUNITY"};

/// Where a table has its nodes and their communities.
struct CommunityColumns {
  std::size_t node = 0;
  std::vector<std::size_t> communities{};
  /// All columns from this one on hold communities too, since a node may have any number.
  std::size_t open_from = Fields::kAll;

  bool holds_communities(std::size_t column) const;
};

/// What the choice of those columns knows besides the table.
struct CommunityColumnHints {
  ColumnNames named{};
  ColumnOption option = kCommunityColumnOption;
  /// Whether a manifest named the file, so that an earlier release may have read it rightly.
  bool replays = false;
  /// The option that says whether the file has rows of nodes at all.
  std::string_view layout_option = "--input-community-format";
};

/// By the rule of table_head.hpp. The documented layout is a node and then all its communities.
/// `is_node` tells the graph's ids.
CommunityColumns choose_community_columns(const TableHead& head, const CommunityColumnHints& hints,
                                          FunctionRef<bool(std::string_view)> is_node);

}  // namespace lfrgen
