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
  /// That engine, or null if none runs. `Realization::begin` chooses it if the start did not.
  const Randomizer* engine = nullptr;
  /// If it was mixed in tiles, its edges are between ids, and need no trades and no rewiring of
  /// forbidden ones. This then says what that took, once they are read.
  std::shared_ptr<const Rewired> mixed = nullptr;
};

/// Whether a subgraph has arcs, and gets global switches if those are faster than its trades.
bool may_switch_arcs(const Subgraph& subgraph, const Method& method);

/// Makes the first graph with a subgraph's degrees.
class StartStage {
 public:
  explicit StartStage(const Method& method) : method_(method) {}

  /// The least share, if the stage that reads the edges needs `reader` of it.
  std::size_t least_memory(const Subgraph& subgraph, std::size_t reader) const;
  StartedGraph run(const Subgraph& subgraph, std::size_t reader, Context context) const;

 private:
  /// What a start that is not in the cache works in, and what its edges keep.
  struct Shares {
    Context work;
    Context result;
  };

  bool chooses_engines(const Subgraph& subgraph) const {
    return method_.chooses_engines(subgraph.degrees->kind()) && !subgraph.own_trades;
  }
  bool may_pair(const Subgraph& subgraph) const;
  Shares shares_for(const Subgraph& subgraph, std::size_t reader, Context context) const;
  std::optional<StartedGraph> paired(const Subgraph& subgraph, std::size_t reader,
                                     Context context) const;
  std::optional<StartedGraph> mixed(const Subgraph& subgraph, const Relaxation& relaxation,
                                    Context context) const;

  Method method_;
};

}  // namespace lfrgen
