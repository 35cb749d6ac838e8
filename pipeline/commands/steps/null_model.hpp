#pragma once

#include "null_models/given_graph/given_graph.hpp"
#include "pipeline/commands/command.hpp"
#include "pipeline/stages/examiner.hpp"
#include "pipeline/stages/finisher.hpp"

// What the commands share that draw null models of a user's graph.

namespace lfrgen {

/// WeightInput, with the ways to weigh a null model.
extern const OptionGroup kNullWeightOptions;
/// CommunityInput, for a command that needs communities only for its blocks.
extern const OptionGroup kBlockCommunityOptions;

/// The row of `--communities`, for a command that has further uses for them.
Option null_community_row(std::string help);
/// Refuses files of communities or blocks for a bipartite graph.
void check_files_name_nodes(const Arguments& arguments);

/// A command's `prepare`.
void start_from_input(Arguments& arguments);

/// Those of `--communities`, or none. Nodes that only their file has are left out.
Communities read_null_communities(const Job& job, Graph& graph, Run& run);

/// The null model that a job's options define for a graph.
class NullModel {
 public:
  /// It chooses the seed if none is given. The graph's lists of edges and weights stay where they
  /// are. The job has to outlive it, and holds so many bytes beside those two while blocks are
  /// found.
  NullModel(Job& job, Graph graph, const Memberships& communities, Run& run, std::size_t held = 0);

  GivenGraph& model() { return model_.value(); }
  const Finishers& finishers() const { return finishers_; }
  Seed seed_of(Count sample) const { return seed_.split(sample); }

  /// Lowers the threads until the examining of samples fits the budget, or refuses that.
  Expected fit(Examiner& examiner);
  /// The part of the budget that is free while no sample is being made.
  std::size_t free_memory();
  /// Shows the examiner so many samples, which are those that `randomize` would write. Returns
  /// their manifest, without the times and the resources, so that one seed gives one text.
  Manifest examine(Count samples, Examiner& examiner);

 private:
  void warn_if_fixed();

  const Job& job_;
  const Method& method_;
  Run& run_;
  Finishers finishers_;
  Seed seed_;
  std::optional<GivenGraph> model_;
};

}  // namespace lfrgen
