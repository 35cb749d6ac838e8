#pragma once

#include "pipeline/flow/pipeline.hpp"
#include "pipeline/stages/examiner.hpp"

namespace lfrgen {

/// A series of graphs from a model that has one subgraph and no rules, each from its own seed.
struct Series {
  static constexpr Count kEndless = ~Count{0};

  const Model& model;
  const Method& method;
  Count count;
  FunctionRef<Seed(Count)> seed_of;
  /// Called once for each sample, in order, and the writer is done with before the next call.
  FunctionRef<WriteStage&(Count)> writer_of;
  /// The least share of any of them.
  std::size_t writer_memory;
  /// They keep the number of edges, and throw no BadDraw.
  Finishers finishers{};
  /// The writer of all samples, if it is an examiner.
  Examiner* examiner = nullptr;
};

/// Gives each sample the bytes that the pipeline would, and returns the worst of their figures.
/// Small graphs are made side by side, each by one thread; others take the pipeline one by one. The
/// resources fit the pipeline.
Summary make_samples(const Series& series, Run& run);

}  // namespace lfrgen
