#pragma once

#include "model/given/given_inputs.hpp"
#include "pipeline/commands/command.hpp"

namespace lfrgen {

/// A graph and its communities, as `--like` and `fit` read them.
struct GraphWithCommunities {
  Graph graph;
  Communities communities;
};

GraphWithCommunities read_with_communities(const Job& job, Run& run);

/// Reads `--like`, `--communities` and `--node-mixing`, if the job has any.
GivenInputs read_given_inputs(const Job& job, Run& run);

}  // namespace lfrgen
