#include "lfr/given_graph/given_graph.hpp"

namespace lfrgen {
namespace {

class RankedGraph final : public GroundTruth {
 public:
  explicit RankedGraph(Graph graph) : graph_(std::move(graph)) {
    RankedNodes ranked = ranked_nodes(graph_.degrees, graph_.nodes());
    degrees_ = std::move(ranked.degrees);
    ids_ = std::make_shared<Buffer<Node>>(std::move(ranked.nodes));
    release(graph_.degrees);
    ranks_ = std::make_shared<Buffer<Node>>(inverted(*ids_));
  }

  const DegreeSequence& degrees() const override { return degrees_; }
  NodeMap ids() const override { return ids_; }
  const NodeLabels& labels() const override { return graph_.labels; }

  Summary summary(const Tally& tally) const override {
    const Dropped& dropped = graph_.dropped;
    Summary summary{figures_of(degrees_),
                    {{"loops", dropped.loops},
                     {"repeated_edges", dropped.repeats},
                     {"one_way_arcs", dropped.one_way_arcs},
                     {"weights", dropped.weights}}};
    if (tally.total().chosen.fallbacks > 0)
      summary.warnings.emplace_back(
          "the degrees were too dense for the configuration model, so the start was the input");
    return summary;
  }

  /// Between ranks, but in the order of the ids, which no budget changes.
  EdgeStream edges() const { return relabelled(graph_.edges->stream(), ranks_, degrees_.kind()); }

  /// A trade with a node that has no edge changes nothing, and is left out.
  Buffer<Node> ranked_trades(std::span<const std::uint64_t> ids) const {
    Buffer<Node> pairs;
    for (std::size_t i = 0; i < ids.size(); i += 2) {
      if (ids[i] == ids[i + 1])
        refuse("a trade needs two different nodes, but one has {} twice", ids[i]);
      const auto one = labels().find(ids[i], degrees_.nodes());
      const auto other = labels().find(ids[i + 1], degrees_.nodes());
      if (one && other) pairs.insert(pairs.end(), {(*ranks_)[*one], (*ranks_)[*other]});
    }
    return pairs;
  }

 private:
  Graph graph_;
  DegreeSequence degrees_;
  NodeMap ids_;
  NodeMap ranks_;
};

}  // namespace

GivenGraph::GivenGraph(Graph graph, std::size_t reader_memory, const Method& method,
                       std::optional<std::span<const std::uint64_t>> trades)
    : revision_(method.revision) {
  outline_.nodes = graph.nodes();
  outline_.edges = graph.edges->size();
  outline_.tables = graph.held_memory(reader_memory) +
                    sizeof(Node) * (2 * Count{graph.nodes()} + (trades ? trades->size() : 0));
  const auto ranked = std::make_shared<RankedGraph>(std::move(graph));
  truth_ = ranked;
  subgraph_.degrees = {ranked, &ranked->degrees()};
  subgraph_.ids = ranked->ids();
  subgraph_.is_whole = true;
  subgraph_.given_start = [ranked] { return ranked->edges(); };
  if (trades) subgraph_.own_trades = std::make_shared<ListedTrades>(ranked->ranked_trades(*trades));
  outline_.layers.push_back({"randomise", subgraph_});
  subgraph_.in_cache = !trades && method.trades_in_cache(ranked->degrees());
}

Blueprint GivenGraph::draw(Seed seed, unsigned /*attempt*/, Steps /*steps*/) const {
  Subgraph sample = subgraph_;
  sample.seeds.trades = seed;
  if (revision_.seeds_each_start()) sample.seeds.start = seed.split(~Count{0});
  return {truth_, {std::make_shared<SingleSubgraph>(std::move(sample))}};
}

}  // namespace lfrgen
