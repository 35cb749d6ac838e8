#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"
#include "core/options/arguments.hpp"
#include "model/given/node_blocks.hpp"
#include "pipeline/run/run.hpp"

namespace lfrgen {

/// The phase that makes the blocks of `--blocks` for a graph, each within one part of `within`.
/// That may be empty. The job holds `held` bytes beside them.
NodeBlocks read_blocks(const Arguments& arguments, Graph& graph, const Memberships& within,
                       std::size_t held, Run& run);

/// A caller's labels in place of the file of `input`, as communities.
Communities communities_of_labels(const Input& input, Node nodes);
/// The same for pairs of a node and one of its communities.
Communities communities_of_pairs(const Input& input, std::span<const NodePair> memberships,
                                 Node nodes);

}  // namespace lfrgen
