#pragma once

#include "pipeline/commands/benchmarks/stored_benchmark.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

/// The complete benchmarks in the folder of a sweep, or the one in a benchmark's folder.
struct Study {
  struct Instance {
    /// That of its folder.
    std::string name;
    /// Absolute, so that no program takes it for an option.
    std::string path;
    StoredBenchmark files;
    /// The cells by which a table of scores describes it: the repeat, the seed, the parameters and
    /// two realised figures.
    Figures cells;
    /// A hash of all that decides its graph, by which a row is known to be about it.
    std::string id{};
  };

  /// Warns of instances that are not complete, and refuses a folder that has none that is.
  Study(const std::string& folder, Session& session);

  /// In the order of their parameters, and then of their repeats.
  std::vector<Instance> instances;
  /// The columns among the cells that are options.
  std::vector<std::string> parameters;
};

}  // namespace lfrgen
