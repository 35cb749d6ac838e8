#pragma once

#include "pipeline/options/request.hpp"
#include "pipeline/run/run.hpp"

namespace lfrgen {

/// The phase that reads `--input`, or takes `pairs`, and warns of what it dropped. The graph's
/// edges may stay in the phase's scratch space.
Graph read_input(const Request& request, const std::optional<IdPairs>& pairs, Run& run,
                 Digest* digest = nullptr);

/// What that graph holds, and the communities that `--communities` names for it.
std::size_t input_memory(const Request& request, const Graph& graph);

/// Those communities. `context` has what `input_memory` leaves of the budget.
Communities read_input_communities(const Request& request, Graph& graph, Session& session,
                                   Context context, Digest* digest = nullptr);

/// For a job that writes the graph again: says which attributes it leaves behind, and how a matrix
/// would stay one.
void note_losses(const Request& request, const Graph& graph, Session& session);

}  // namespace lfrgen
