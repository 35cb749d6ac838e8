#pragma once

#include "pipeline/flow/pipeline.hpp"
#include "pipeline/options/request.hpp"
namespace lfrgen {

/// One LFR benchmark, resolved and found feasible, but not yet made.
struct Benchmark {
  explicit Benchmark(Request given);

  Pipeline pipeline(WriteStage& writer) const {
    return {*model, request.method, writer, finishers};
  }
  GraphShape shape() const { return request.with_weights(model->outline()); }

  /// The manifest before the run. `request` has its seed. Rounds that will be chosen are those of a
  /// typical global graph.
  Manifest manifest(const Resources& resources, bool copied_lists) const;
  /// Runs the pipeline on resources that fit, and adds the outcome to `manifest`.
  void make(WriteStage& writer, Run& run, Manifest& manifest) const;

  /// With the missing bounds filled in.
  Request request;
  /// Those bounds, as options.
  std::string defaults;
  std::shared_ptr<const Model> model;
  Finishers finishers;
};

}  // namespace lfrgen
