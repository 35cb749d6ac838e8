#include "null_models/given_graph/given_graph.hpp"
#include "null_models/connected.hpp"

namespace lfrgen {
namespace {

/// The branch of a sample's seed that the trades leave free.
enum Branch : Count { kStart = ~Count{0} };

RankedNodes rank_nodes(Graph& graph) {
  if (has_arcs(graph.kind))
    return ranked_nodes(std::move(graph.degrees), std::move(graph.in_degrees), graph.rows());
  RankedNodes ranked = ranked_nodes(graph.degrees, graph.nodes());
  release(graph.degrees);
  return ranked;
}

}  // namespace

class RankedGraph final : public GroundTruth {
 public:
  explicit RankedGraph(Graph graph) : graph_(std::move(graph)) {
    RankedNodes ranked = rank_nodes(graph_);
    degrees_ = std::move(ranked.degrees);
    ranks_ = std::make_shared<Buffer<Node>>(inverted(ranked.nodes));
    // Each sample of arcs has ids of its own, and a third table would raise the least budget.
    if (!degrees_.has_arcs()) ids_ = std::make_shared<Buffer<Node>>(std::move(ranked.nodes));
  }

  const DegreeSequence& degrees() const override { return degrees_; }
  NodeMap ids() const override { return ids_ ? ids_ : std::make_shared<Buffer<Node>>(own_ids()); }
  const NodeLabels& labels() const override { return graph_.labels; }

  /// For arcs.
  Buffer<Node> own_ids() const { return inverted(*ranks_); }

  Summary summary(const Tally& /*tally*/) const override {
    return {figures_of(degrees_), graph_.dropped.figures()};
  }

  /// Between ranks, but in the order of the ids, which no budget changes.
  EdgeStream edges() const { return relabelled(graph_.edges->stream(), ranks_, degrees_.kind()); }

  EdgeStream edges_by_id() const { return graph_.edges->stream(); }

  /// A trade with a node that has no edge, or is no tail, changes nothing, and is left out.
  Buffer<Node> ranked_trades(std::span<const std::uint64_t> ids) const {
    Buffer<Node> pairs;
    for (std::size_t i = 0; i < ids.size(); i += 2) {
      if (ids[i] == ids[i + 1])
        refuse("a trade needs two different nodes, but one has {} twice", ids[i]);
      const Node one = rank_of_tail(ids[i]);
      const Node other = rank_of_tail(ids[i + 1]);
      if (one != kNoNode && other != kNoNode) pairs.insert(pairs.end(), {one, other});
    }
    return pairs;
  }

 private:
  Node rank_of_tail(Count id) const {
    const auto node = labels().of_tails().find(id, degrees_.shape().tails());
    if (!node || (degrees_.has_arcs() && (*ranks_)[*node] >= degrees_.connected())) return kNoNode;
    return (*ranks_)[*node];
  }

  Graph graph_;
  DegreeSequence degrees_;
  NodeMap ids_;
  NodeMap ranks_;
};

GivenGraph::GivenGraph(Graph graph, const Method& method,
                       std::optional<std::span<const std::uint64_t>> trades,
                       std::shared_ptr<const Memberships> blocks)
    : method_(method) {
  const std::size_t tables =
      graph.held_memory() + (blocks ? blocks->memory() : 0) +
      sizeof(Node) * (2 * Count{graph.nodes()} + (trades ? trades->size() : 0));
  const auto ranked = std::make_shared<RankedGraph>(std::move(graph));
  truth_ = ranked;
  outline_ = {ranked->degrees().shape(), tables};
  subgraph_.degrees = {ranked, &ranked->degrees()};
  if (!has_arcs(outline_.kind)) subgraph_.ids = ranked->ids();
  subgraph_.is_whole = subgraph_.is_null_model = true;
  subgraph_.given_start = [ranked] { return ranked->edges(); };
  if (trades) subgraph_.own_trades = std::make_shared<ListedTrades>(ranked->ranked_trades(*trades));
  if (blocks)
    subgraph_.block_of = [of = std::move(blocks)](Node node) { return of->by_node()[node]; };
  connect_if_wanted(subgraph_, method);
  if (subgraph_.cohesion) subgraph_.legal_start = [ranked] { return ranked->edges_by_id(); };
  outline_.layers.push_back({kWholeGraph, subgraph_});
  subgraph_.in_cache = !trades && method.trades_in_cache(ranked->degrees());
}

const NodeLabels& GivenGraph::labels() const { return truth_->labels(); }

Blueprint GivenGraph::draw(Seed seed, unsigned /*attempt*/, Steps /*steps*/) const {
  Subgraph sample = subgraph_;
  sample.seeds.trades = seed;
  if (method_.revision.seeds_each_start()) sample.seeds.start = seed.split(kStart);
  if (has_arcs(outline_.kind))
    sample.ids = method_.ids_of_sample(*sample.degrees, truth_->own_ids(), sample.seeds.start);
  return {truth_, {{kWholeGraph, std::make_shared<SingleSubgraph>(std::move(sample))}}};
}

}  // namespace lfrgen
