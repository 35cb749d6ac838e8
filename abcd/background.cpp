#include "abcd/background.hpp"

#include <numeric>

#include "core/storage/sorted_store.hpp"
#include "model/planted/global_graph.hpp"
#include "model/planted/shared_communities.hpp"

namespace lfrgen {
namespace {

/// The branches of the background's seed.
enum Branch : Count { kGraph, kPartners };

/// Keeps the edges of all communities, each once.
///
/// The authors' generator switches each further copy of an edge with a random edge of the graph,
/// which makes two that ignore the communities. So the background gets the ends of that copy, and
/// those of a random *partner*, unless the communities have to stay connected.
class CommunityEdges final : public Relay {
 public:
  CommunityEdges(Buffer<Degree> background, Count expected, bool may_repeat,
                 std::optional<Seed> of_partners, std::shared_ptr<BackgroundCounts> counts)
      : background_(std::move(background)),
        expected_(expected),
        may_repeat_(may_repeat),
        of_partners_(of_partners),
        counts_(std::move(counts)) {}

  void open(Context store) override {
    edges_.emplace(background_.size(), expected_, Sorter::Shape::kMinOfTwo, store);
  }
  void take(std::span<const Edge> edges, EdgeVisitor merge) override {
    edges_->push(edges);
    if (!may_repeat_) merge(edges);
  }
  void close(EdgeVisitor merge, Context work) override {
    if (!may_repeat_) return edges_->seal(work.team);
    edges_->seal(work.team, [&](Edge repeat) {
      to_background(repeat);
      ++counts_->repeats;
    });
    const Count ends = std::accumulate(background_.begin(), background_.end(), Count{0});
    if (of_partners_ && counts_->repeats > 0)
      partner_limit_ = ~Word{0} / (edges_->words().size() + ends / 2) * counts_->repeats;
    edges_->words().visit([&](std::span<const Edge> edges) { pass_on(edges, merge, work.team); });
  }

  // Once it is closed.
  bool contains(Edge edge) { return !is_partner(edge) && edges_->contains(edge); }
  Buffer<Degree> take_background() { return std::move(background_); }

 private:
  bool is_partner(Edge edge) const {
    return partner_limit_ > 0 && of_partners_->split(edge).bits() < partner_limit_;
  }

  void to_background(Edge edge) {
    for (const Node end : {first(edge), second(edge)})
      std::atomic_ref(background_[end]).fetch_add(1, std::memory_order_relaxed);
  }

  /// Every process has all edges, and merges those of its own nodes.
  void pass_on(std::span<const Edge> edges, EdgeVisitor merge, const Team& team) {
    EdgeCollector kept(merge);
    for (const Edge edge : edges) {
      if (is_partner(edge)) {
        to_background(edge);
      } else if (team.is_alone() || first(edge) % team.size() == team.own()) {
        kept.push(edge);
      }
    }
    kept.flush();
  }

  Buffer<Degree> background_;
  Count expected_;
  bool may_repeat_;
  std::optional<Seed> of_partners_;
  /// The partners are the edges whose hash is below this.
  Word partner_limit_ = 0;
  std::shared_ptr<BackgroundCounts> counts_;
  std::optional<SortedStore> edges_;
};

/// The rule for edges that a community has. Few pairs share one, and only those are looked up.
struct IsTaken {
  bool operator()(Edge edge) const { return is_internal(edge) && edges->contains(edge); }
  void prefetch(Edge edge) const { is_internal.prefetch(edge); }
  void mark(std::span<const Edge> some, Index* out) const {
    is_internal.mark(some, out);
    confirm_marks(some, out, [&](Edge edge) { return edges->contains(edge); });
  }

  SharedCommunities is_internal;
  std::shared_ptr<CommunityEdges> edges;
};

/// Its own relay builds the subgraph once the communities are done, and counts its external edges.
class BackgroundLayer final : public FollowingSubgraph {
 public:
  BackgroundLayer(std::shared_ptr<CommunityEdges> taken,
                  std::shared_ptr<const Memberships> memberships, Community communities,
                  Planting model, Seed seed, std::shared_ptr<BackgroundCounts> counts)
      : is_taken_{SharedCommunities(memberships, 1), std::move(taken)},
        memberships_(std::move(memberships)),
        communities_(communities),
        model_(std::move(model)),
        seed_(seed),
        counts_(std::move(counts)) {}

  void take(std::span<const Edge> edges, EdgeVisitor merge) override {
    std::array<Index, kHandOver> marks;
    for (std::size_t at = 0; at < edges.size(); at += kHandOver) {
      const auto some = edges.subspan(at, std::min(kHandOver, edges.size() - at));
      is_taken_.is_internal.mark(some, marks.data());
      external_ += some.size() - std::accumulate(marks.begin(), marks.begin() + some.size(), 0U);
    }
    merge(edges);
  }
  void close(EdgeVisitor /*merge*/, Context work) override {
    counts_->external_edges = work.team.sum(external_);
  }

 private:
  Subgraph build() override {
    Subgraph graph = global_graph(
        ranked_nodes(is_taken_.edges->take_background(), model_.degrees.largest()), seed_);
    graph.rules = std::make_shared<EdgeRules>(EdgeRules{model_.nodes(), is_taken_});
    graph.cohesion = cohesion_between(model_, memberships_, communities_, graph.degrees->edges());
    return graph;
  }

  IsTaken is_taken_;
  std::shared_ptr<const Memberships> memberships_;
  Community communities_;
  Planting model_;
  Seed seed_;
  std::shared_ptr<BackgroundCounts> counts_;
  std::atomic<Count> external_{0};
};

}  // namespace

Background background_of(Buffer<Degree> degrees, Count internal_edges,
                         std::shared_ptr<const Memberships> memberships, Community communities,
                         const Planting& model, Seed seed) {
  const auto counts = std::make_shared<BackgroundCounts>();
  const auto taken = std::make_shared<CommunityEdges>(
      std::move(degrees), internal_edges, !memberships->signatures().empty(),
      model.connection.is_wanted() ? std::nullopt : std::optional(seed.split(kPartners)), counts);
  return {std::make_shared<BackgroundLayer>(taken, std::move(memberships), communities, model,
                                            seed.split(kGraph), counts),
          taken, counts};
}

}  // namespace lfrgen
