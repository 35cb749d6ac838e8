#pragma once

#include "pipeline/commands/command.hpp"
#include "pipeline/commands/evaluation/clustering_method.hpp"

namespace lfrgen {

/// The options that `evaluate` has for itself.
struct EvaluationOptions {
  std::optional<std::string> sweep;
  std::vector<ClusteringMethod> methods;
  std::optional<double> time_limit;
  Count jobs = 1;
  bool retries = false;
  /// The path of the table of scores.
  std::optional<std::string> table;
  bool force = false;
};

/// Runs and scores what the table of scores lacks. The result's text is the summary.
Result evaluate_methods(const Arguments& arguments, Session& session);

}  // namespace lfrgen
