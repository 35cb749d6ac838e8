#include "abcd/background.hpp"

#include <numeric>

#include "core/storage/sorted_store.hpp"
#include "core/storage/team_streams.hpp"
#include "model/planted/global_graph.hpp"
#include "model/planted/shared_communities.hpp"

namespace lfrgen {
namespace {

/// Keeps the edges of all communities, each once.
class CommunityEdges final : public Relay {
 public:
  CommunityEdges(Buffer<Degree> background, Count expected, bool may_repeat,
                 std::shared_ptr<BackgroundCounts> counts)
      : background_(std::move(background)),
        expected_(expected),
        may_repeat_(may_repeat),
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
      ++background_[first(repeat)];
      ++background_[second(repeat)];
      ++counts_->repeats;
    });
    part_of(edges_->words().stream(), work.team).drain(merge);
  }

  // Once it is closed.
  bool contains(Edge edge) { return edges_->contains(edge); }
  Buffer<Degree> take_background() { return std::move(background_); }

 private:
  Buffer<Degree> background_;
  Count expected_;
  bool may_repeat_;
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
  const auto taken = std::make_shared<CommunityEdges>(std::move(degrees), internal_edges,
                                                      !memberships->signatures().empty(), counts);
  return {std::make_shared<BackgroundLayer>(taken, std::move(memberships), communities, model, seed,
                                            counts),
          taken, counts};
}

}  // namespace lfrgen
