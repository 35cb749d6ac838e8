#pragma once

#include "model/choices.hpp"
#include "model/subgraph.hpp"

namespace lfrgen {

/// A subgraph's edges before the trades, between ranks.
struct StartedGraph {
  EdgeStream edges;
  /// The part of the share that they keep until they are read.
  std::size_t held = 0;
  /// Which start it is, the rounds that it needs, and the engine that will take them.
  Choices chosen{};
};

/// Makes the first graph with a subgraph's degrees.
class StartStage {
 public:
  explicit StartStage(const Method& method) : method_(method) {}

  /// The least share, if the stage that reads the edges needs `reader` of it.
  std::size_t least_memory(const Subgraph& subgraph, std::size_t reader) const;
  StartedGraph run(const Subgraph& subgraph, std::size_t reader, Context context) const;

 private:
  std::optional<StartedGraph> paired(const Subgraph& subgraph, std::size_t reader,
                                     Context context) const;

  Method method_;
};

}  // namespace lfrgen
