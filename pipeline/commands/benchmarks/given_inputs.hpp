#pragma once

#include "model/given/network.hpp"
#include "pipeline/options/request.hpp"
#include "pipeline/run/run.hpp"

namespace lfrgen {

class ToCaller;

/// A graph and its communities, as `--like` and `fit` read them.
struct GraphWithCommunities {
  Graph graph;
  Communities communities;
};

/// Adds the inputs' SHA-256 to `hashes`, and refuses a replay for which they differ.
GraphWithCommunities read_with_communities(const Request& request, Run& run, Figures& hashes);

/// What a benchmark is built on, beside its options. Its edges may lie in the scratch space of the
/// run that read it.
struct GivenInputs {
  /// Reads `--like`, `--communities` and `--node-mixing`, if the request has any.
  static GivenInputs read(const Request& request, Run& run, ToCaller* caller = nullptr);

  std::shared_ptr<const Network> network;
  std::shared_ptr<const NodeMixing> node_mixing;
  /// By option.
  Figures hashes;
};

}  // namespace lfrgen
