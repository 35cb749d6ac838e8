#pragma once

#include <deque>

#include "analysis/shared_neighbours.hpp"

namespace lfrgen {

/// The pairs of rows of a bipartite graph that share a column, in increasing order, and how many
/// they share in its null models. Contexts need `memory_for_shared_neighbours`.
class RowPairs {
 public:
  /// Only counts the pairs. The sorted `arcs` and the `degrees` have to outlive it.
  RowPairs(EdgeList& arcs, const DegreeSequence& degrees, Context context);

  Count size() const { return starts_.back(); }
  /// What it holds from `load` on, if so many samples can be added at once.
  std::size_t memory_for(std::size_t tallies) const;
  /// Lists the pairs.
  void load(std::size_t tallies, Context context);

  /// Takes the sorted arcs of a null model. Thread-safe, and the order of the calls means nothing.
  void add_sample(EdgeList& arcs, Context context);

  /// What the samples have for each pair.
  struct Tally {
    /// The samples in which it shares at least as many columns as in the graph.
    Buffer<Index> extreme;
    /// The columns that it shares in all samples together.
    Buffer<Count> shared;
  };
  /// Ends the adding.
  Tally take_tally();

  /// Calls `visit(index, pair, shared columns)` for each.
  void for_each(FunctionRef<void(Count, Edge, Degree)> visit) const;

 private:
  struct OfLane {
    std::mutex mutex;
    Tally tally;
  };

  EdgeList& arcs_;
  const DegreeSequence& degrees_;
  /// The index of the first pair of each row.
  Buffer<Count> starts_;
  /// For each pair, its later row and their number of shared columns.
  Buffer<Word> pairs_;
  std::deque<OfLane> lanes_;
};

}  // namespace lfrgen
