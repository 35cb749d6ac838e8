#pragma once

#include <mutex>

#include "pipeline/stages/merge.hpp"
#include "pipeline/stages/rewiring.hpp"

namespace lfrgen {

/// The rewiring of contested edges in a team. The earlier subgraph keeps such an edge, whichever
/// process has made it. So subgraphs that have any are put aside until all are made, and are then
/// rewired in the layer's order. Most find none of their edges claimed, and are not even read then.
class Arbiter {
 public:
  /// `context` is for what is put aside, and has the team.
  Arbiter(RewiringStage& rewiring, Context context);

  // These two are not called at the same time.

  /// For a large subgraph whose rules contest edges. It `is_shared` if all processes have a part.
  void put_aside(std::size_t index, bool is_shared, std::shared_ptr<const EdgeRules> rules,
                 EdgeStream edges);
  /// Takes those members out of a screened bundle that have to wait. Its edges are all that is
  /// left.
  void put_aside(std::span<const std::size_t> indices, Bundle& bundle);

  /// Collective. Adds the edges to the merge, and returns what this process has done for them.
  Rewired take(const Layer& layer, Context work, MergeStage& merge);

 private:
  struct Waiting {
    /// The order of rewiring.
    Word key;
    bool is_shared;
    std::shared_ptr<const EdgeRules> rules;
    /// Where the two lists have its words.
    Team::Range edges;
    Team::Range suspects;
  };

  void keep(std::span<const Edge> edges, std::span<const Edge> suspects);
  Buffer<Word> all_keys();
  bool is_clear(const Waiting& waiting, Team& team);
  RewiringStage::Result rewire(const Waiting& waiting, const Layer& layer, Context work);

  RewiringStage& rewiring_;
  Context context_;
  std::mutex mutex_;
  EdgeList edges_;
  EdgeList suspects_;
  std::vector<Waiting> waiting_;
};

}  // namespace lfrgen
