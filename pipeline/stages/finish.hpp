#pragma once

#include "model/model.hpp"

namespace lfrgen {

/// The work on the whole graph. In the rare one in which rewiring left illegal edges behind, it
/// switches repeated edges away anywhere, and lets the ground truth judge the result.
class FinishStage {
 public:
  /// It has no least memory of its own: `work` is the layers' shares, and `merge` that of the
  /// edges.
  FinishStage(Context work, Context merge) : work_(work), merge_(merge) {}

  /// Returns the simple, sorted graph, and adds to `tally`. Throws BadDraw.
  EdgeStream run(EdgeStream edges, GroundTruth& truth, Seed seed, Tally& tally) const;

 private:
  EdgeStream mend(EdgeStream edges, GroundTruth& truth, Seed seed, Tally& tally) const;

  Context work_;
  Context merge_;
};

}  // namespace lfrgen
