#pragma once

#include "pipeline/flow/budget.hpp"
#include "pipeline/run/run.hpp"
#include "pipeline/stages/write.hpp"

namespace lfrgen {

/// One attempt at a model's graph.
struct Attempt {
  const Model& model;
  const Method& method;
  const Budget::Shares& shares;
  const Finishers& finishers;
  WriteStage& writer;
  Seed seed;
  unsigned number;
};

/// Builds the flow graph, runs it on the calling thread's workers, and adds its phases to `run`.
/// Throws BadDraw.
///
///   model ─┬─ a track for each layer ── merge ── finish ── write
///          └──────────── ground truth ────┘
Summary run_flow(const Attempt& attempt, Run& run);

/// The seed of the finisher with this `index`, in an attempt at the graph of `seed`.
Seed seed_of_finisher(Seed seed, unsigned attempt, std::size_t index);

/// Adds what the finishers have to say.
void add_findings(const FinishedGraph& finished, Summary& summary);

/// `edges` are sorted.
WriteStage::Input input_of(const GroundTruth& truth, EdgeStream edges);

/// The ground truth's own, and what was chosen for the layers.
Summary summary_of(const GroundTruth& truth, const Outline& outline, const Method& method,
                   const Tally& tally);

}  // namespace lfrgen
