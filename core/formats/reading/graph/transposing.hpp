#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"

namespace lfrgen {

/// Makes the rows of a bipartite graph without weights its columns, and the columns its rows.
/// `context` needs a sorter's share beside what the graph holds, and keeps the new list of edges.
void transpose(Graph& graph, Context context);

}  // namespace lfrgen
