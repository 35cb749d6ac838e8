#include "pipeline/commands/scoring/score_arrays.hpp"

#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/pairs.hpp"

namespace lfrgen {
namespace {

Count nodes_in(const NodeCommunities& given) {
  return given.offsets.empty() ? given.communities.size() : given.offsets.size() - 1;
}

Clustering clustering_from(const NodeCommunities& given, Count nodes, std::string_view name) {
  const std::span<const Count> offsets = given.offsets;
  if (nodes_in(given) != nodes)
    refuse("{} has {} nodes, and the truth {}. Give both the same", name, nodes_in(given), nodes);
  if (!offsets.empty() && (!std::is_sorted(offsets.begin(), offsets.end()) ||
                           offsets.back() > given.communities.size()))
    refuse("the offsets of {} fall, or lead beyond its communities", name);
  const Count most = std::min(nodes + given.communities.size(), kMaxNodes - 1);
  Memberships memberships(nodes);
  Community count = 0;
  for (Node node = 0; node < nodes; ++node) {
    const auto own =
        offsets.empty()
            ? given.communities.subspan(node, given.communities[node] != kNoNode)
            : given.communities.subspan(offsets[node], offsets[node + 1] - offsets[node]);
    for (const Community community : own) {
      if (community > most)
        refuse("{} has the community {}, far beyond their number. Count them from 0", name,
               community);
      count = std::max(count, community + 1);
    }
    memberships.set(node, own);
  }
  return {std::move(memberships), count};
}

}  // namespace

ScoreInputs inputs_from(const Clusterings& given, const Arguments& arguments, bool wants_graph,
                        Run& run) {
  for (const char* const option : {"truth", "graph"}) {
    if (arguments.uses(option))
      arguments.settings().find(option)->reject("does not go with clusterings in memory");
  }
  const Node nodes = within_limit(nodes_in(given.truth));
  ScoreInputs inputs;
  if (given.edges && wants_graph)
    inputs.graph = read_input(arguments, pairs_on(*given.edges, nodes, given.weights), run);
  run.resources().fit_step(
      [&] { return inputs.memory() + sizeof(Community) * nodes * (2 + given.levels.size()); });
  inputs.levels.push_back({"", clustering_from(given.truth, nodes, "the truth")});
  for (const auto& [prefix, level] : given.levels)
    inputs.levels.push_back({prefix, clustering_from(level, nodes, "a level of the truth")});
  if (arguments.uses("found")) return inputs;
  inputs.found = clustering_from(given.found, nodes, "the found clustering");
  inputs.refuse_shift("the found clustering", "the truth");
  return inputs;
}

}  // namespace lfrgen
