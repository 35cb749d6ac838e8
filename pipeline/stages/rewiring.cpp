#include "pipeline/stages/rewiring.hpp"

#include "core/graph/invariants.hpp"
#include "core/storage/team_streams.hpp"
#include "randomization/rewiring/excursions.hpp"

namespace lfrgen {
namespace {

constexpr double kShareBefore = 1 - Rewirer::kListShare;

bool holds(const ForbiddenRule& rule, Edge edge) { return rule && rule(edge); }

}  // namespace

Buffer<Edge> suspects_among(std::span<const Edge> edges, const EdgeRules& rules) {
  Buffer<Edge> suspects;
  std::copy_if(edges.begin(), edges.end(), std::back_inserter(suspects), [&](Edge edge) {
    return holds(rules.contested, edge) || holds(rules.forbidden, edge);
  });
  return suspects;
}

std::size_t RewiringStage::least_memory(const Subgraph& subgraph, std::size_t before) {
  if (!subgraph.rules) return before;
  return std::max(
      static_cast<std::size_t>(static_cast<double>(before) / kShareBefore) + 1,
      Rewirer::least_memory(subgraph.rules->nodes, subgraph.degrees->edges(), subgraph.processes));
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
  if (held_claims_) return held_claims_->append(contested);
  for (const Edge edge : contested) claimed_.insert(edge);
}

void RewiringStage::share_claims(Team& team) {
  show_to_all(held_claims_.value().stream(), team, [&](std::span<const Edge> edges) {
    for (const Edge edge : edges) claimed_.insert(edge);
  });
  held_claims_->drain([](std::span<const Edge> /*shown*/) {});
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
  if (!subgraph.rules || subgraph.degrees->edges() == 0) return {std::move(edges)};
  const EdgeRules& rules = *subgraph.rules;
  const DegreeSequence& degrees = *subgraph.degrees;
  Rewirer rewirer(rules.nodes, illegal_under(rules), context, degrees.kind());
  Rewired rewired = rewirer.run(std::move(edges), true, subgraph.seeds.rewiring);
  const bool restarts = rewired.illegal > 0 && subgraph.legal_start;
  if (restarts) rewired = rewirer.restart(subgraph.legal_start());
  rewired = rewirer.settle(rewired, method_.settling_for(degrees, rewirer.found(), restarts),
                           subgraph.seeds.settling());
  if (rules.contested) claim_all(rewirer.graph(), rules);
  EdgeStream result = rewirer.take_graph();
  LFRGEN_ASSERT(result.held() <= context.memory);
  return {promised(std::move(result), {degrees, subgraph.ids, rewired.illegal == 0}, context.team),
          rewired};
}

Bundle RewiringStage::screened(Bundle bundle) const {
  for (Bundle::Member& member : bundle.members) {
    if (!member.ruled) continue;
    member.suspects = suspects_among(bundle.edges_of(member), *member.ruled->rules);
    if (!member.ruled->rules->contested) rewire(bundle, member);
  }
  return bundle;
}

void RewiringStage::rewire(Bundle& bundle, Bundle::Member& member) const {
  if (member.suspects.empty()) return;
  const Subgraph& subgraph = member.ruled.value();
  const ForbiddenRule illegal = illegal_under(*subgraph.rules);
  const Count found =
      std::count_if(member.suspects.begin(), member.suspects.end(), std::cref(illegal));
  if (found == 0) return;
  const std::span<Edge> edges = bundle.edges_of(member);
  const auto rewire_with = [&](Seed seed, bool restarts) {
    return rewire_in_memory(edges, illegal, seed,
                            method_.settling_for(*subgraph.degrees, found, restarts),
                            subgraph.degrees->kind());
  };
  Rewired rewired = rewire_with(subgraph.seeds.rewiring, false);
  if (rewired.illegal > 0 && subgraph.legal_start) {
    subgraph.legal_start().read(edges);
    rewired = rewire_with(subgraph.seeds.settling(), true);
    rewired.restarts = 1;
  }
  if (subgraph.makes_excursions && rewired.illegal == 0 && method_.rounds != 0U)
    settle_by_excursions(edges, whole_tile(subgraph.degrees->kind()), illegal,
                         subgraph.seeds.excursions());
  bundle.rewired += rewired;
  if (subgraph.rules->contested) member.suspects = suspects_among(edges, *subgraph.rules);
}

RewiringStage::Result RewiringStage::run(Bundle bundle) {
  for (Bundle::Member& member : bundle.members) {
    if (!member.ruled || !member.ruled->rules->contested) continue;
    rewire(bundle, member);
    claim(member.suspects);
  }
  return {EdgeStream(std::move(bundle.edges)), bundle.rewired};
}

}  // namespace lfrgen
