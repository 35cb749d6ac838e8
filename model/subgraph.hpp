#pragma once

#include "core/graph/degree_sequence.hpp"
#include "model/connected/census.hpp"
#include "model/connected/cohesion.hpp"
#include "model/relay.hpp"
#include "randomization/kernel/trade_sequence.hpp"
#include "randomization/rewiring/rewirer.hpp"

namespace lfrgen {

/// Which edges a subgraph may not have. Either may be empty; both take node ids, from many threads.
struct EdgeRules {
  /// The number of nodes in the whole graph.
  Node nodes = 0;
  ForbiddenRule forbidden{};
  /// Whether another subgraph could make this edge too, in this layer. The earlier one keeps it.
  ForbiddenRule contested{};
};

/// A random graph that is to be made on some of the nodes.
struct Subgraph {
  struct Seeds {
    /// The branches of a subgraph's seed, of its realization's, and of its rewiring's. The rewirer
    /// takes the first few of the last.
    enum Branch : Count { kRealization, kRewiring, kIds };
    enum RealizationBranch : Count { kStart, kTrades };
    enum RewiringBranch : Count { kSettling = ~Count{0}, kExcursions = ~Count{1} };
    /// The branches of the seed of the trades that those leave free.
    enum CohesionBranch : Count {
      kRedraws = ~Count{1},
      kRepair = ~Count{2},
      kRepairAgain = ~Count{3}
    };

    static Seeds of_realization(Seed seed) { return {seed.split(kStart), seed.split(kTrades)}; }
    static Seeds with_rewiring(Seed seed) {
      Seeds seeds = of_realization(seed.split(kRealization));
      seeds.rewiring = seed.split(kRewiring);
      return seeds;
    }
    /// For the shuffle of a directed subgraph's ids, from the seed that `with_rewiring` gets.
    static Seed of_ids(Seed seed) { return seed.split(kIds); }

    Seed start{0};
    Seed trades{0};
    Seed rewiring{0};

    Seed settling() const { return rewiring.split(kSettling); }
    Seed excursions() const { return rewiring.split(kExcursions); }
    /// For another draw of a subgraph that was not connected.
    Seeds of_redraw(Count number) const {
      return with_rewiring(trades.split(kRedraws).split(number));
    }
    /// For connecting it, before and after its contested edges are rewired.
    Seed repair() const { return trades.split(kRepair); }
    Seed repair_again() const { return trades.split(kRepairAgain); }
  };

  /// A mixed graph between ids that keeps the rules, and the global switches that it took.
  struct Sample {
    Buffer<Edge> edges;
    std::uint32_t rounds;
    /// What the degrees call for, if that was too much work.
    Count wanted_rounds = 0;
  };
  /// It gets the subgraph, whose seeds change with each draw, and may decline.
  using Sampler = std::function<std::optional<Sample>(const Subgraph&)>;

  /// They are graphical.
  std::shared_ptr<const DegreeSequence> degrees;
  /// The node that has each rank. Without it the nodes are their ranks.
  NodeMap ids = nullptr;
  Seeds seeds{};
  /// Null if any edge will do.
  std::shared_ptr<const EdgeRules> rules = nullptr;
  /// Whether it is small enough to be made in one core's cache. Unless the method forbids it, an
  /// in-cache engine then makes it, and draws another graph from the same seed.
  bool in_cache = false;
  /// Edges between ranks, in place of a start.
  std::function<EdgeStream()> given_start{};
  /// A faster way to a sample in memory, in place of the start and the trades.
  Sampler own_sample{};
  /// Edges between ids that keep the rules. If the rewiring or the connecting fails, legal switches
  /// start from these.
  std::function<EdgeStream()> legal_start{};
  /// Trades between ranks, in place of a schedule.
  std::shared_ptr<const TradeSequence> own_trades = nullptr;
  /// Whether it has all nodes of the graph, so that `ids` is a permutation.
  bool is_whole = false;
  /// Whether it is the graph of `realize` or `randomize`, and no part of a benchmark.
  bool is_null_model = false;
  /// Whether, in the cache, excursions follow any rewiring.
  bool makes_excursions = false;
  /// The number of processes that share this subgraph. Set by the pipeline.
  Index processes = 1;
  /// Each node's block, by id, if the edge counts between blocks have to stay those of the given
  /// start.
  std::function<Index(Node)> block_of{};
  Cohesion cohesion{};
  /// Set if it is the subgraph of a community that may be disconnected, and its layer counts those.
  Census::Entry census{};

  Node id_of(Node rank) const { return ids ? (*ids)[rank] : rank; }
};

/// Enough of a subgraph to plan with.
struct SubgraphSize {
  Node nodes = 0;
  Count edges = 0;
  /// Small ones are made and rewired in the cache, many in a bundle.
  bool small = false;
  /// With this, one that is not small may be made in a bundle too, if it `needs_bit_rows`. It is 0
  /// for arcs.
  Degree largest_degree = 0;
  bool has_rules = false;
  /// Whether it has an `own_sample`, which beyond the cache leaves no work for an engine.
  bool has_own_sample = false;
};

/// For an outline: the largest subgraph that `needs_bit_rows`, among those that are no larger and
/// no denser than `most`. It has no nodes if all such are small.
SubgraphSize largest_with_hubs(SubgraphSize most);

/// Subgraphs of one kind, such as those of all communities. They are built only when they are asked
/// for, from many threads. Large ones count as earlier than small ones.
class Layer {
 public:
  virtual ~Layer() = default;
  virtual std::size_t size() const = 0;
  /// Of all subgraphs together.
  virtual Count edges() const = 0;
  virtual SubgraphSize size_of(std::size_t index) const = 0;
  virtual Subgraph subgraph(std::size_t index) const = 0;
  /// Where its subgraphs report their pieces, if they are the graphs of the lowest communities. The
  /// caller has to keep the census until all subgraphs are done.
  virtual std::shared_ptr<Census> census() const { return nullptr; }
  /// Null if its edges go straight to the merge.
  virtual std::shared_ptr<Relay> relay() const { return nullptr; }
};

/// The name of the one layer of a model that has no communities.
inline constexpr const char* kWholeGraph = "randomise";

class SingleSubgraph final : public Layer {
 public:
  explicit SingleSubgraph(Subgraph subgraph) : subgraph_(std::move(subgraph)) {}
  std::size_t size() const override { return 1; }
  Count edges() const override { return subgraph_.degrees->edges(); }
  SubgraphSize size_of(std::size_t /*index*/) const override {
    return {subgraph_.degrees->nodes(), edges()};
  }
  Subgraph subgraph(std::size_t /*index*/) const override { return subgraph_; }

 private:
  Subgraph subgraph_;
};

/// A layer that is its own relay.
class RelayedLayer : public Layer, public Relay, public std::enable_shared_from_this<RelayedLayer> {
 public:
  std::shared_ptr<Relay> relay() const final {
    return std::const_pointer_cast<RelayedLayer>(shared_from_this());
  }
};

/// A layer of one subgraph, which can be built only when the layer that it follows is done.
class FollowingSubgraph : public RelayedLayer {
 public:
  void open(Context /*store*/) final { built_.emplace(build()); }
  void close(EdgeVisitor /*merge*/, Context /*work*/) override {}

  std::size_t size() const final { return 1; }
  Count edges() const final { return built_.value().edges(); }
  SubgraphSize size_of(std::size_t index) const final { return built_.value().size_of(index); }
  Subgraph subgraph(std::size_t index) const final { return built_.value().subgraph(index); }

 private:
  /// May throw BadDraw.
  virtual Subgraph build() = 0;

  std::optional<SingleSubgraph> built_;
};

}  // namespace lfrgen
