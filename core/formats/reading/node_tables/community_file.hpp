#pragma once

#include "core/formats/community_layout.hpp"
#include "core/formats/reading/graph/graph_reader.hpp"

namespace lfrgen {

struct CommunityReading {
  /// Without it, the content tells.
  std::optional<CommunityLayout> layout{};
  /// Whether lines of nodes may leave some out, once `layout` says that they are such. Otherwise
  /// that is taken for a truncated file.
  bool may_be_partial = false;
  Digest* digest = nullptr;
};

/// Rows `node community...` or a community's members a line, with the graph's ids; or each node's
/// community in node order. Nodes that an edge list could not show are added to `graph`, without
/// edges.
Communities read_communities(const std::string& path, CommunityReading how, Graph& graph,
                             Context context);

/// The number of nodes of such a file that has no graph, if their ids count from 0 or 1. Reading it
/// for so many nodes then tells whether they do.
Node count_listed_nodes(const std::string& path, std::optional<CommunityLayout> layout);

}  // namespace lfrgen
