#include "pipeline/stages/finish.hpp"

#include "core/graph/invariants.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {

namespace {

ForbiddenRule inside_top_level(const GroundTruth& truth) {
  const Memberships* const upper = truth.upper_level();
  return [groups = upper != nullptr ? CopiedMemberships(*upper) : truth.communities()](Edge edge) {
    return groups.share_any(first(edge), second(edge));
  };
}

/// Moves one copy of each internal edge to `kept`. A further copy and an external edge become two
/// external ones, whose ends the first copy still joins. So switching those disconnects nothing.
EdgeStream without_internal(EdgeStream sorted, const ForbiddenRule& is_internal, EdgeList& kept,
                            Context context) {
  sorted.deal({.free_bits = 1}, context.team);
  auto others = std::make_unique<EdgeList>(context.with(256 * kKiB));
  const auto keep = kept.appender();
  const auto pass_on = others->appender();
  std::array<EdgeCollector, 2> lists{EdgeCollector(pass_on), EdgeCollector(keep)};
  Edge previous = kNoEdge;
  sorted.drain_in_order([&](std::span<const Edge> edges) {
    context.progress.check();
    for (const Edge edge : edges)
      lists[std::exchange(previous, edge) != edge && !is_loop(edge) && is_internal(edge) ? 1 : 0]
          .push(edge);
  });
  for (EdgeCollector& list : lists) list.flush();
  return stream_of(std::move(others));
}

/// Throws BadDraw, or SharesTooSmall, if some subgraph did not get its cohesion.
void require_cohesion(const Tally& tally) {
  std::map<std::string, std::size_t> least;
  for (const auto& [name, layer] : tally.layers) {
    if (const std::size_t share = layer.rewired.connected.least_share) least[name] = share;
  }
  if (!least.empty()) throw SharesTooSmall{{}, std::move(least)};
  for (const auto& [name, layer] : tally.layers) {
    if (const Count failed = layer.rewired.connected.failed) {
      throw BadDraw{
          name == kWholeGraph
              ? kBlocksKeepApart
              : fmt::format("no legal switches could connect {} of the subgraphs in the {}", failed,
                            name),
          true};
    }
  }
}

}  // namespace

EdgeStream FinishStage::run(EdgeStream edges, GroundTruth& truth, Seed seed, Tally& tally) const {
  require_cohesion(tally);
  if (tally.total().rewired.illegal > 0) edges = mend(std::move(edges), truth, seed, tally);
  truth.survey(edges, work_);
  LFRGEN_ALWAYS_ASSERT(merge_.team.sum(edges.size()) == truth.degrees().edges());
  LFRGEN_ASSERT(edges.held() <= merge_.memory);
  return promised(
      std::move(edges),
      {.degrees = truth.degrees(), .ids = kHeavyAssertions ? truth.ids() : nullptr, .sorted = true},
      merge_.team);
}

EdgeStream FinishStage::mend(EdgeStream edges, GroundTruth& truth, Seed seed, Tally& tally) const {
  const Node nodes = truth.degrees().nodes();
  const GraphKind kind = truth.degrees().kind();
  EdgeList kept(work_.with(256 * kKiB));
  Rewirer rewirer(nodes, is_guarded_ ? inside_top_level(truth) : ForbiddenRule(), work_, kind);
  if (is_guarded_) edges = without_internal(std::move(edges), inside_top_level(truth), kept, work_);
  Bitmap switched(census_ != nullptr ? nodes : 0);
  if (census_ != nullptr) rewirer.mark_switched(switched);
  tally.mended = rewirer.run(std::move(edges), false, seed);
  if (tally.mended.illegal > 0)
    throw BadDraw{fmt::format("{} edges cannot be placed", tally.mended.illegal), true};
  if (census_ != nullptr) census_->doubt_after_mending(switched, truth.communities().original());
  kept.drain(rewirer.graph().appender());
  truth.review(rewirer.graph(), work_.team);
  return sorted_edges(rewirer.take_graph(), nodes, merge_, kind);
}

}  // namespace lfrgen
