#pragma once

#include "pipeline/commands/command.hpp"
#include "pipeline/commands/scoring/score_options.hpp"

namespace lfrgen {

/// All that a job of `score` compares, on the same nodes.
struct ScoreInputs {
  struct Level {
    /// What the keys of its figures start with.
    std::string prefix;
    Clustering truth;
  };

  /// The communities, and then any coarser ones.
  std::vector<Level> levels;
  std::optional<Clustering> found;
  /// Only if the job has one and wants its figures, or needs it to know the nodes.
  std::optional<Graph> graph;

  std::size_t memory() const;
  /// Refuses ids that are off by one, even though the truth has them all.
  void refuse_shift(std::string_view found_name, std::string_view truth_name) const;
};

/// Reads the job's files or takes its arrays. Refuses a clustering whose ids are not the truth's.
ScoreInputs read_score_inputs(const Job& job, bool wants_graph, Run& run);

}  // namespace lfrgen
