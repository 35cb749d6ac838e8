#include "sbm/corrected/star_layers.hpp"

#include <atomic>
#include <mutex>

#include "model/planted/community_layer.hpp"
#include "model/planted/global_graph.hpp"
#include "sbm/corrected/cell_layer.hpp"

namespace lfrgen {
namespace {

/// Passes the edges inside a block on, and keeps the block's ends of the others.
class StarLayer final : public RelayedLayer {
 public:
  /// One of `leaving` and `stubs` is set.
  StarLayer(Stars stars, std::shared_ptr<const Memberships> memberships,
            std::shared_ptr<DegreeTable> leaving, std::shared_ptr<CellStubs> stubs)
      : stars_(std::move(stars)),
        memberships_(std::move(memberships)),
        leaving_(std::move(leaving)),
        stubs_(std::move(stubs)) {
    for (Community block = 0; block < size(); ++block) edges_ += size_of(block).edges;
  }

  std::size_t size() const override { return stars_.plan().sizes->count(); }
  Count edges() const override { return edges_; }
  SubgraphSize size_of(std::size_t index) const override {
    return stars_.size_of(static_cast<Community>(index));
  }
  Subgraph subgraph(std::size_t index) const override {
    return stars_.star(static_cast<Community>(index));
  }

  std::shared_ptr<Census> census() const override { return stars_.census(); }

  void open(Context store) override {
    if (stubs_) stubs_->open(store);
  }

  void take(std::span<const Edge> edges, EdgeVisitor merge) override {
    const Node nodes = memberships_->nodes();
    std::array<std::array<Edge, kHandOver>, 2> parts;
    for (std::size_t at = 0; at < edges.size(); at += kHandOver) {
      std::array<std::size_t, 2> sizes{};
      for (const Edge edge : edges.subspan(at, std::min(kHandOver, edges.size() - at))) {
        const std::size_t leaves = std::max(first(edge), second(edge)) >= nodes ? 1 : 0;
        parts[0][sizes[0]] = parts[1][sizes[1]] = edge;
        sizes = {sizes[0] + 1 - leaves, sizes[1] + leaves};
      }
      merge(std::span(parts[0]).first(sizes[0]));
      keep(std::span(parts[1]).first(sizes[1]));
    }
  }

  void close(EdgeVisitor /*merge*/, Context work) override {
    if (work.team.sum(strays_ + stars_.failures()) > 0)
      throw BadDraw{"no simple graph was found for the edges of some blocks", true};
    leaving_ ? leaving_->add_up(work.team) : stubs_->seal(work.team);
  }

 private:
  static Node own_end(Edge edge) { return std::min(first(edge), second(edge)); }

  void keep(std::span<Edge> edges) {
    const auto end = std::remove_if(
        edges.begin(), edges.end(),
        [nodes = memberships_->nodes()](Edge edge) { return own_end(edge) >= nodes; });
    if (end != edges.end()) strays_ += static_cast<Count>(edges.end() - end);
    edges = {edges.begin(), end};
    if (leaving_) return count_ends(edges);
    for (Edge& edge : edges) {
      const Node own = own_end(edge);
      edge = make_word(
          stars_.cell_of(memberships_->by_node()[own], std::max(first(edge), second(edge))), own);
    }
    stubs_->push(edges);
  }

  /// A block's edges come together, so a lock for each stretch costs less than atomic additions.
  void count_ends(std::span<const Edge> edges) {
    const BlockSizes& sizes = *stars_.plan().sizes;
    Degree* const tails = leaving_->of_tails().data();
    Degree* const heads = leaving_->in.data();
    for (auto edge = edges.begin(); edge != edges.end();) {
      const Community block = memberships_->by_node()[own_end(*edge)];
      const Node begin = sizes.first(block);
      const Node size = sizes[block];
      const std::scoped_lock lock(mutexes_[block % mutexes_.size()]);
      for (; edge != edges.end() && own_end(*edge) - begin < size; ++edge)
        ++(first(*edge) < second(*edge) ? tails : heads)[own_end(*edge)];
    }
  }

  Stars stars_;
  std::shared_ptr<const Memberships> memberships_;
  std::shared_ptr<DegreeTable> leaving_;
  std::shared_ptr<CellStubs> stubs_;
  std::array<std::mutex, 256> mutexes_;
  Count edges_ = 0;
  /// Edges between two stand-ins, which rewiring could not remove.
  std::atomic<Count> strays_{0};
};

/// The ends that leave their blocks, joined to any other block.
class OpenLayer final : public FollowingSubgraph {
 public:
  OpenLayer(std::shared_ptr<DegreeTable> leaving, std::shared_ptr<const Memberships> memberships,
            Community blocks, Planting model, Seed seed)
      : leaving_(std::move(leaving)),
        memberships_(std::move(memberships)),
        blocks_(blocks),
        model_(std::move(model)),
        seed_(seed) {}

 private:
  Subgraph build() override {
    Subgraph graph = global_graph(std::move(*leaving_).rank(), seed_);
    graph.rules = rules_between(memberships_);
    graph.cohesion = cohesion_between(model_, memberships_, blocks_, graph.degrees->edges());
    return graph;
  }

  std::shared_ptr<DegreeTable> leaving_;
  std::shared_ptr<const Memberships> memberships_;
  Community blocks_;
  Planting model_;
  Seed seed_;
};

Planting planting_of(const DegreeLaw& law, const Connection& connection = {}) {
  return {.degrees = law, .mixing = {}, .sizes = {}, .overlap = {}, .connection = connection};
}

}  // namespace

Layers star_layers(Stars stars, std::shared_ptr<const Memberships> memberships,
                   const Connection& connection, const DegreeLaw& law, Seed seed) {
  const BlockPlan& plan = stars.plan();
  const GraphKind kind = law.is_directed() ? GraphKind::kDirected : GraphKind::kUndirected;
  std::shared_ptr<DegreeTable> leaving;
  std::shared_ptr<CellStubs> stubs;
  std::shared_ptr<const Layer> between;
  if (plan.counts.is_open) {
    leaving = std::make_shared<DegreeTable>(law.nodes, kind);
    between = std::make_shared<OpenLayer>(leaving, memberships, plan.sizes->count(),
                                          planting_of(law, connection), seed);
  } else {
    stubs = std::make_shared<CellStubs>(plan.counts.cells, plan.sizes);
    between = cell_layer(stubs, seed);
  }
  return {{kCommunityGraphs,
           std::make_shared<StarLayer>(std::move(stars), std::move(memberships), leaving, stubs)},
          {kGlobalGraph, between}};
}

Outline::OfLayer outline_between(const DegreeLaw& law, const DegreeSequence& typical,
                                 const BlockSizes& sizes, const BlockCounts& counts, Count edges) {
  const double mixing =
      std::clamp(1 - counts.inside() / static_cast<double>(std::max<Count>(edges, 1)), 0.0, 1.0);
  Outline::OfLayer layer = counts.is_open ? global_outline(planting_of(law), typical, {mixing})
                                          : outline_of_cells(counts.cells, sizes, typical.max());
  layer.follows = kCommunityGraphs;
  return layer;
}

}  // namespace lfrgen
