#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"

namespace lfrgen {

/// Gives the nodes that only `communities` listed their ids in the graph. Numbers take their places
/// among the others, so the edges may be written anew, which takes their share once more.
void label_added_nodes(Graph& graph, Communities& communities, Context context);

}  // namespace lfrgen
