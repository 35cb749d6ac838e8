#include "pipeline/stages/settling_trades.hpp"

#include "core/graph/numbering.hpp"
#include "randomization/in_memory/engines.hpp"

namespace lfrgen {
namespace {

/// A rule for ids, as one for ranks.
struct ForRanks {
  Edge between_ids(Edge edge) const { return make_edge(ids[first(edge)], ids[second(edge)]); }
  bool operator()(Edge edge) const { return rule(between_ids(edge)); }
  void mark(std::span<const Edge> edges, Index* out) const {
    visit_mapped(
        edges, [this](Edge edge) { return between_ids(edge); },
        [&](std::span<const Edge> some) {
          rule.mark(some, std::exchange(out, out + some.size()));
        });
  }

  const ForbiddenRule& rule;
  std::span<const Node> ids;
};

}  // namespace

void settle_by_trades(std::span<Edge> edges, const Subgraph& subgraph, const ForbiddenRule& illegal,
                      Rounds rounds, const Progress& progress) {
  Chain chain{.degrees = subgraph.degrees,
              .rounds = rounds.count,
              .seed = subgraph.seeds.settling(),
              .forbidden = illegal};
  if (!subgraph.ids) return mix_in_place(*rounds.engine, chain, edges, progress);
  const ForRanks for_ranks{illegal, *subgraph.ids};
  chain.forbidden = for_ranks;
  Numbering rank_of;
  for (const Node id : for_ranks.ids) rank_of(id);
  for (Edge& edge : edges) edge = make_edge(rank_of(first(edge)), rank_of(second(edge)));
  mix_in_place(*rounds.engine, chain, edges, progress);
  for (Edge& edge : edges) edge = for_ranks.between_ids(edge);
}

}  // namespace lfrgen
