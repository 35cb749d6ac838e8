#pragma once

#include "core/formats/community_layout.hpp"
#include "core/formats/reading/graph_reader.hpp"

namespace lfrgen {

/// Rows `node community...` or a community's members a line, with the graph's ids; or each node's
/// community in node order. Without a `layout`, the content tells. Only lines of members may leave
/// a node out. Nodes that an edge list could not show are added to `graph`, without edges.
Communities read_communities(const std::string& path, std::optional<CommunityLayout> layout,
                             Graph& graph, Context context);

}  // namespace lfrgen
