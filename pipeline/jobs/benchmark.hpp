#pragma once

#include "core/formats/writing/graph_writer.hpp"
#include "core/graph/memberships.hpp"
#include "pipeline/run/manifest.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

/// One LFR benchmark, resolved and found feasible, but not yet made.
class Benchmark {
 public:
  /// Takes the finished graph, with the share of the budget that is free by then.
  using Consumer = FunctionRef<void(SortedGraph, const Memberships&, Context)>;

  explicit Benchmark(const Settings& settings);
  void set_seed(Count seed) { seed_ = seed; }

  const LfrParameters& model() const { return model_; }
  Count expected_edges() const { return typical_.edges(); }
  /// The bounds that were left to us, as options.
  const std::string& defaults() const { return defaults_; }

  /// These depend on the number of workers. `consumer` is the least share that the consumer needs.
  std::size_t least_memory(std::size_t consumer) const;
  Count expected_scratch(std::size_t memory) const;
  std::size_t expected_memory(std::size_t memory) const;

  /// The manifest so far: the options of the model and the method, and the requested figures.
  Json manifest() const;

  /// Runs the stages, on the calling thread's workers, and adds the outcome to `manifest`.
  void make(Run& run, Consumer consumer, Json& manifest) const;

 private:
  /// How the budget is split while the graphs are made. The parts add up to it.
  struct Shares {
    std::size_t nodes;
    std::size_t communities;
    std::size_t global;
    std::size_t merge;
    std::size_t total() const { return nodes + communities + global + merge; }
  };

  Shares least_shares() const;
  Shares shares(std::size_t memory) const;
  void attempt(Run& run, unsigned number, Consumer consumer, Json& manifest) const;

  LfrParameters model_;
  Method method_;
  Count seed_ = 0;
  DegreeSequence typical_;
  DegreeSequence typical_external_;
  std::string defaults_;
};

}  // namespace lfrgen
