#pragma once

#include "lfr/subgraph.hpp"
#include "randomization/method.hpp"

namespace lfrgen {

/// A subgraph's edges before the trades, between ranks.
struct StartedGraph {
  EdgeStream edges;
  /// The part of the share that they keep until they are read.
  std::size_t held = 0;
  /// Whether Havel-Hakimi stood in, since the configuration model did not converge.
  bool fell_back = false;
};

/// Makes the first graph with a subgraph's degrees.
class StartStage {
 public:
  explicit StartStage(const Method& method) : method_(method) {}

  /// The least share, if the stage that reads the edges needs `reader` of it.
  std::size_t least_memory(const Subgraph& subgraph, std::size_t reader) const;
  StartedGraph run(const Subgraph& subgraph, std::size_t reader, Context context) const;

 private:
  bool pairs_ends(const Subgraph& subgraph) const {
    return method_.start == Start::kConfigurationModel && !subgraph.given_start;
  }

  Method method_;
};

}  // namespace lfrgen
