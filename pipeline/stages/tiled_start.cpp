#include "pipeline/stages/tiled_start.hpp"

#include <mutex>

#include "havel_hakimi/tiled_pairing.hpp"
#include "randomization/in_memory/global_switches.hpp"
#include "randomization/method.hpp"
#include "randomization/rewiring/simplify.hpp"
#include "randomization/tile_plan.hpp"

namespace lfrgen {
namespace {

/// The branches of the start's seed. A start that is tried after this one takes the first few.
enum Branch : Count {
  kSample = 16,
  kPairing,
  kSimplify,
  kSwitches,
  kTileRewiring,
  kRewirer,
  kPasses
};

// These three are part of what a seed means.

/// A tile's global switches leave the difference between its classes, so those have to be alike.
constexpr TileShape kShape{.stripes = 512};
/// Up to so many forbidden edges of a tile are switched away one by one.
constexpr std::size_t kFewEdges = 12;
constexpr Count kMostSampledEdges = 1U << 14;

/// The share of the configuration model's edges that a rule forbids, from a sample. It errs on the
/// high side where that has few.
double forbidden_share(const Subgraph& subgraph, const ForbiddenRule& forbidden) {
  if (!forbidden) return 0;
  const DegreeSequence& degrees = *subgraph.degrees;
  Random random(subgraph.seeds.start.split(kSample));
  const Count size = std::min(kMostSampledEdges, divide_up(degrees.edges(), 8));
  // One end from each of many equal stretches of all ends, which are then paired at random.
  Buffer<Node> ends;
  Count before = 0;
  for (Node first_rank = 0; const ValueGroup group : degrees.groups()) {
    const Count own = Count{group.value} * group.count;
    for (Count more = (before += own) * 2 * size / degrees.ends() - ends.size(); more > 0; --more) {
      const Node rank = first_rank + random.below(group.count);
      ends.push_back(subgraph.ids ? (*subgraph.ids)[rank] : rank);
    }
    first_rank += group.count;
  }
  shuffle(std::span(ends), random);
  Buffer<Edge> edges(size);
  for (Count i = 0; i < size; ++i) edges[i] = make_edge(ends[2 * i], ends[2 * i + 1]);
  return static_cast<double>(forbidden.among(edges).size() + 4) / static_cast<double>(size);
}

/// Makes the tiles of the first pass. Their edges are between ids if there is a rule, and otherwise
/// between ranks.
class FirstPass {
 public:
  /// Gets a tile's edges and those of them that may be illegal, from many threads.
  using Visitor = FunctionRef<void(std::span<const Edge>, std::span<const Edge>)>;

  FirstPass(const Subgraph& subgraph, ForbiddenRule forbidden, const TilePlan& plan)
      : degrees_(subgraph.degrees),
        seed_(subgraph.seeds.start),
        forbidden_(std::move(forbidden)),
        ids_(forbidden_ ? subgraph.ids : nullptr),
        plan_(plan) {}

  /// Collective.
  Rewired run(Context work, Visitor visit) const {
    std::mutex mutex;
    Rewired total;
    const auto take = [&](const PairedTile& paired) {
      Buffer<Edge> illegal;
      const Rewired rewired = mix(paired, illegal);
      visit(paired.arcs, illegal);
      work.progress.advance(Count{2} * Rounds::kLeast * paired.arcs.size());
      const std::scoped_lock lock(mutex);
      total += rewired;
      work.team.count(&Team::Counters::traded_ends,
                      Count{2} * plan_.first_rounds * paired.arcs.size());
    };
    pair_in_tiles(*degrees_, seed_.split(kPairing), work, take, kShape);
    return total.summed_over(work.team);
  }

 private:
  /// It counts a switch of rewiring for each forbidden edge, and the others as settling only if
  /// the rule calls for them.
  Rewired mix(const PairedTile& paired, Buffer<Edge>& illegal) const {
    const std::span<Edge> edges = paired.arcs;
    const Tile tile = paired.one == paired.other ? Tile::kInduced : Tile::kBipartite;
    const auto seed_for = [&](Branch branch) {
      return seed_.split(branch).split(paired.one).split(paired.other);
    };
    const bool is_simple =
        simplify(edges, tile, paired.classes.places, seed_for(kSimplify)).empty();
    name_ends(paired, tile);
    Random random(seed_for(kSwitches));
    Rewired rewired;
    // Global switches that keep the rule take nearly all forbidden edges away.
    if (plan_.keeps_rule) rewired.switches = forbidden_in(edges, tile).size();
    const Count made = switch_globally(edges, tile, plan_.keeps_rule ? forbidden_ : ForbiddenRule(),
                                       plan_.first_rounds, random);
    if (plan_.keeps_rule) rewired.settled = made;
    const Buffer<Edge> left = forbidden_in(edges, tile);
    rewired.switches = std::max<Count>(rewired.switches, left.size());
    if (!is_simple || left.size() > kFewEdges ||
        !switch_away(left, edges, tile, forbidden_, random))
      rewired.illegal =
          rewire_tile(edges, tile, forbidden_, {1000, {}}, seed_for(kTileRewiring), illegal)
              .illegal;
    turn_outside(tile, edges);
    return rewired;
  }

  /// Turns places into ranks or ids, in the tile's own order.
  void name_ends(const PairedTile& paired, Tile tile) const {
    const NodeClasses classes = paired.classes;
    for (Edge& arc : paired.arcs)
      arc = make_arc(classes.rank(paired.one, first(arc)), classes.rank(paired.other, second(arc)));
    if (!ids_) return;
    relabel(paired.arcs, *ids_, GraphKind::kDirected);
    if (tile != Tile::kInduced) return;
    for (Edge& arc : paired.arcs) arc = make_edge(first(arc), second(arc));
  }

  /// In the tile's own order of their ends.
  Buffer<Edge> forbidden_in(std::span<const Edge> edges, Tile tile) const {
    Buffer<Edge> found;
    if (!forbidden_) return found;
    const Edge* own = edges.data();
    mark_forbidden(edges, tile, forbidden_, [&](std::span<const Index> marks) {
      for_each_marked(marks, [&](Index i) { found.push_back(own[i]); });
      own += marks.size();
    });
    return found;
  }

  std::shared_ptr<const DegreeSequence> degrees_;
  Seed seed_;
  ForbiddenRule forbidden_;
  NodeMap ids_;
  TilePlan plan_;
};

/// Stores nothing. Should an illegal edge stay after all, it is counted, and mended after the
/// merge.
MixedGraph in_one_pass(FirstPass pass, const TilePlan& plan, Count edges, Context work) {
  const auto rewired = std::make_shared<Rewired>();
  const auto produce = [pass = std::move(pass), rewired, work](EdgeVisitor out) {
    *rewired = pass.run(
        work, [&](std::span<const Edge> tile, std::span<const Edge> /*illegal*/) { out(tile); });
  };
  return {pushed(work.team.is_alone() ? edges : EdgeStream::kUnknownSize, work, produce), rewired,
          plan.first_rounds};
}

std::optional<MixedGraph> in_passes(const FirstPass& pass, const TilePlan& plan, Rewirer& rewirer,
                                    Seed seed, Context work) {
  Rewired rewired = pass.run(work, [&](std::span<const Edge> tile, std::span<const Edge> illegal) {
    rewirer.add(tile, illegal);
  });
  const Rewired last = rewirer.run(seed.split(kRewirer));
  if (last.illegal > 0) return std::nullopt;
  const Settling later = plan.after_rewiring(last.switches);
  const Rewired settled = rewirer.settle({}, later, seed.split(kPasses));
  rewired.illegal = 0;
  if (plan.keeps_rule) rewired.settled += settled.settled;
  rewired.cut_short = later.is_cut_short || plan.is_cut_short ? 1 : 0;
  return MixedGraph{rewirer.take_graph(), std::make_shared<Rewired>(rewired),
                    plan.first_rounds + static_cast<std::uint32_t>(later.passes * later.rounds)};
}

}  // namespace

std::optional<MixedGraph> mixed_in_tiles(const Subgraph& subgraph, const Relaxation& relaxation,
                                         bool switches, Context work, std::size_t held) {
  const DegreeSequence& degrees = *subgraph.degrees;
  const ForbiddenRule forbidden = subgraph.rules ? subgraph.rules->forbidden : ForbiddenRule();
  TilePlan plan(relaxation, forbidden_share(subgraph, forbidden));
  if (!switches) plan.drop_switches();
  const FirstPass pass(subgraph, forbidden, plan);
  std::optional<MixedGraph> graph;
  // A subgraph with a legal start may not keep an illegal edge in any case.
  if (plan.is_one_pass && !subgraph.legal_start) {
    graph = in_one_pass(pass, plan, degrees.edges(), work);
  } else {
    Rewirer rewirer(forbidden ? subgraph.rules->nodes : degrees.connected(), forbidden, work,
                    degrees.kind(), held);
    graph = in_passes(pass, plan, rewirer, subgraph.seeds.start, work);
  }
  if (graph && subgraph.ids && !forbidden)
    graph->edges = relabelled(std::move(graph->edges), subgraph.ids, degrees.kind());
  return graph;
}

}  // namespace lfrgen
