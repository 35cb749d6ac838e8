#pragma once

#include "pipeline/stages/start.hpp"

namespace lfrgen {

/// Randomises a subgraph with the method's algorithm, whether that trades or switches, and gives
/// the nodes their ids. No other stage knows which it is.
class TradesStage {
 public:
  explicit TradesStage(const Method& method) : method_(method) {}

  /// The progress that so many edges make in the fewest rounds. `run` corrects that.
  Count least_work(Count edges) const {
    return 2 * edges * method_.rounds.value_or(Rounds::kLeast);
  }

  /// The engine that `run` uses. Null if there are no rounds, or too few edges to change.
  const Randomizer* randomizer_for(const Subgraph& subgraph, std::uint32_t rounds) const;
  std::size_t least_memory(const Subgraph& subgraph) const;
  /// `context` is the share that the start had. The result uses it until it is drained.
  EdgeStream run(const Subgraph& subgraph, StartedGraph start, Context context) const;

 private:
  bool runs_in_cache(const Subgraph& subgraph) const {
    return subgraph.in_cache && method_.in_cache == InCache::kAuto;
  }
  Chain chain_of(const Subgraph& subgraph, std::uint32_t rounds) const;

  Method method_;
};

}  // namespace lfrgen
