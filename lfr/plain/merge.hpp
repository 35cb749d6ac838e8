#pragma once

#include "core/graph/edge_stream.hpp"
#include "lfr/plain/blueprint.hpp"
#include "randomization/rewiring/rewirer.hpp"

namespace lfrgen {

/// Collects the edges of all subgraphs into one sorted stream.
class Merge {
 public:
  Merge(const DegreeSequence& degrees, Context context);

  /// Thread-safe.
  auto pusher() { return sorter_->pusher(); }

  /// For the rare benchmark in which rewiring left illegal edges behind: switches repeated edges
  /// away anywhere in the graph, measures what that and the forbidden edges did to the mixing, and
  /// throws BadDraw if it is too much. `context` is a share of its own.
  Rewired mend(Blueprint& blueprint, const LfrParameters& model, const NodeDegrees& degrees,
               Seed seed, Context context);

  EdgeStream take() { return stream_of(std::move(sorter_)); }

 private:
  void start_over(const DegreeSequence& degrees);

  Context context_;
  std::unique_ptr<Sorter> sorter_;
};

}  // namespace lfrgen
