#pragma once

#include "pipeline/commands/benchmarks/given_inputs.hpp"
#include "pipeline/flow/pipeline.hpp"

namespace lfrgen {

/// One LFR benchmark, resolved and found feasible, but not yet made.
struct Benchmark {
  explicit Benchmark(Request asked, GivenInputs inputs = {}, const Progress& progress = {});

  Pipeline pipeline(WriteStage& writer) const {
    return {*model, request.method, writer, finishers};
  }
  Node copies() const { return request.scale.value_or(1); }
  GraphShape shape() const { return request.with_weights(model->outline()); }

  /// The manifest before the run. `request` has its seed. Rounds that will be chosen are those of a
  /// typical global graph.
  Manifest manifest(const Resources& resources, bool copied_lists) const;
  /// Runs the pipeline on resources that fit, and adds the outcome to `manifest`.
  void make(WriteStage& writer, Run& run, Manifest& manifest) const;

  GivenInputs given;
  /// With the missing bounds filled in.
  Request request;
  /// Those bounds, as options.
  std::string defaults;
  std::shared_ptr<const Model> model;
  Finishers finishers;
};

/// Given communities take a pass, which is made on the threads of `run`.
Benchmark benchmark_of(Request request, GivenInputs given, Run& run);

/// The model that draws its communities. It resolves the parameters.
std::shared_ptr<const Model> drawn_model(LfrParameters& lfr);

}  // namespace lfrgen
