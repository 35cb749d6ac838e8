#pragma once

#include "model/options/input.hpp"
#include "pipeline/run/run.hpp"

namespace lfrgen {

/// The phase that reads the input graph, or takes `pairs`, and warns of what it dropped. The
/// graph's edges may stay in the phase's scratch space.
Graph read_input(const Arguments& arguments, const std::optional<IdPairs>& pairs, Run& run);

/// Refuses a job that names no graph.
const Input& required_graph(const Arguments& arguments);

/// What that graph holds, and the communities that `--communities` names for it.
std::size_t input_memory(const Arguments& arguments, const Graph& graph);

/// Those communities. `context` has what `input_memory` leaves of the budget.
Communities communities_of_input(const Arguments& arguments, Graph& graph, Session& session,
                                 Context context);
/// The same, with a note on what becomes of the edges of nodes that are in none.
Communities read_input_communities(const Arguments& arguments, Graph& graph, Session& session,
                                   Context context);

/// For a job that writes the graph again: says which attributes it leaves behind, and how a matrix
/// would stay one.
void note_losses(const Arguments& arguments, const Graph& graph, Session& session);

}  // namespace lfrgen
