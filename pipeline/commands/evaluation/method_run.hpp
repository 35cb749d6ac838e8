#pragma once

#include "pipeline/commands/evaluation/clustering_method.hpp"
#include "pipeline/commands/evaluation/launcher.hpp"
#include "pipeline/commands/evaluation/study.hpp"

namespace lfrgen {

/// How the outputs of an evaluation are scored.
struct Scoring {
  /// For the command `score`, without the two clusterings.
  Options options;
  /// Those of them that bear on the result, as the column `scoring` has them.
  std::string text;
};

/// One method on one instance. Its output and its messages stay in a folder of their own.
class MethodRun {
 public:
  /// The first two have to outlive it. `runs` is the folder of all runs.
  MethodRun(const ClusteringMethod& method, const Study::Instance& instance,
            const std::string& runs);

  const ClusteringMethod& method() const { return *method_; }
  const Study::Instance& instance() const { return *instance_; }

  /// Whether an earlier run has left its output.
  bool has_output() const;

  /// Runs the method, and returns its row in the table of scores.
  Figures run(Launcher& launcher, std::optional<double> time_limit, const Scoring& scoring,
              const Session& session, FunctionRef<void()> waiting) const;
  /// The same with the output and the costs of an `earlier` row.
  Figures score_again(const Figures& earlier, const Scoring& scoring, const Session& session) const;

 private:
  std::string log() const;
  std::vector<std::string> outputs() const;
  Launch launch(std::optional<double> time_limit) const;
  Figures scored(const Figures& costs, const Scoring& scoring, const Session& session) const;
  Figures row(std::string status, const Figures& costs, const Figures& scores,
              const Scoring& scoring, std::string error, std::string warning = "") const;

  const ClusteringMethod* method_;
  const Study::Instance* instance_;
  std::string folder_;
};

}  // namespace lfrgen
