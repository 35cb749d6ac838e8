#pragma once

#include "core/formats/reading/graph_reader.hpp"
#include "core/graph/memberships.hpp"

// Files that list something for each node or community.

namespace lfrgen {

/// Degrees or community sizes, which messages call `what`: one a line, all in one line, or as the
/// rows `id value` with the ids 0, 1, ... or 1, 2, ... in any order.
Buffer<Degree> read_values(const std::string& path, std::string_view what,
                           std::size_t budget = InputFile::kNoBudget);

/// Rows `node community...` with the graph's ids, or one community a line in node order. Nodes that
/// an edge list could not show are added to `graph`, without edges.
Communities read_communities(const std::string& path, Graph& graph);

}  // namespace lfrgen
