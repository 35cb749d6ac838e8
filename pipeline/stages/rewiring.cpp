#include "pipeline/stages/rewiring.hpp"

#include "core/graph/invariants.hpp"

namespace lfrgen {
namespace {

constexpr double kShareBefore = 1 - Rewirer::kListShare;

bool holds(const ForbiddenRule& rule, Edge edge) { return rule && rule(edge); }

Buffer<Edge> suspects_among(std::span<const Edge> edges, const EdgeRules& rules) {
  Buffer<Edge> suspects;
  std::copy_if(edges.begin(), edges.end(), std::back_inserter(suspects), [&](Edge edge) {
    return holds(rules.contested, edge) || holds(rules.forbidden, edge);
  });
  return suspects;
}

}  // namespace

std::size_t RewiringStage::least_memory(const Subgraph& subgraph, std::size_t before) {
  if (!subgraph.rules) return before;
  return std::max(static_cast<std::size_t>(static_cast<double>(before) / kShareBefore) + 1,
                  Rewirer::least_memory(subgraph.rules->nodes, subgraph.degrees->edges()));
}

Context RewiringStage::share_before(const Subgraph& subgraph, Context context) {
  return subgraph.rules ? context.share(kShareBefore) : context;
}

ForbiddenRule RewiringStage::illegal_under(const EdgeRules& rules) const {
  if (!rules.contested) return rules.forbidden;
  return [this, &rules](Edge edge) {
    // The rule is cheaper than a look into scratch space.
    const bool may_be_claimed = !claimed_.has_spilled() || rules.contested(edge);
    return (may_be_claimed && claimed_.contains(edge)) || holds(rules.forbidden, edge);
  };
}

void RewiringStage::claim(std::span<const Edge> contested) {
  for (const Edge edge : contested) claimed_.insert(edge);
}

void RewiringStage::claim_all(EdgeList& edges, const EdgeRules& rules) {
  std::mutex mutex;
  edges.visit([&](std::span<const Edge> block) {
    const Buffer<Edge> suspects = suspects_among(block, rules);
    const std::scoped_lock lock(mutex);
    claim(suspects);
  });
}

RewiringStage::Result RewiringStage::run(const Subgraph& subgraph, EdgeStream edges,
                                         Context context) {
  if (!subgraph.rules || edges.empty()) return {std::move(edges)};
  const EdgeRules& rules = *subgraph.rules;
  Rewirer rewirer(rules.nodes, illegal_under(rules), context, subgraph.degrees->kind());
  Rewired rewired = rewirer.run(std::move(edges), true, subgraph.seeds.rewiring);
  rewired = rewirer.settle(rewired, method_.settling_for(*subgraph.degrees, rewirer.found()),
                           subgraph.seeds.settling());
  if (rules.contested) claim_all(rewirer.graph(), rules);
  EdgeStream result = rewirer.take_graph();
  LFRGEN_ASSERT(result.held() <= context.memory);
  return {promised(std::move(result), {*subgraph.degrees, subgraph.ids, rewired.illegal == 0}),
          rewired};
}

Batch RewiringStage::screened(Batch batch) const {
  if (!batch.rules) return batch;
  for (Batch::Member& member : batch.members) {
    member.suspects = suspects_among(batch.edges_of(member), *batch.rules);
    if (!batch.rules->contested) rewire(batch, member);
  }
  return batch;
}

void RewiringStage::rewire(Batch& batch, Batch::Member& member) const {
  if (member.suspects.empty()) return;
  const ForbiddenRule illegal = illegal_under(*batch.rules);
  const Count found =
      std::count_if(member.suspects.begin(), member.suspects.end(), std::cref(illegal));
  if (found == 0) return;
  batch.rewired +=
      rewire_in_memory(batch.edges_of(member), illegal, member.rewiring_seed,
                       method_.settling_for(*member.degrees, found), member.degrees->kind());
  if (batch.rules->contested)
    member.suspects = suspects_among(batch.edges_of(member), *batch.rules);
}

RewiringStage::Result RewiringStage::run(Batch batch) {
  if (batch.rules && batch.rules->contested) {
    for (Batch::Member& member : batch.members) {
      rewire(batch, member);
      claim(member.suspects);
    }
  }
  return {EdgeStream(std::move(batch.edges)), batch.rewired};
}

}  // namespace lfrgen
