#include "randomization/curveball/small_curveball.hpp"

#include "core/support/assertions.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {

void SmallCurveball::run(const DegreeSequence& degrees, const TradeSequence& trades, Seed seed,
                         std::span<Edge> edges, Progress& progress) {
  load(degrees, edges);
  draws_ = Draws(trade_seeds(seed));
  const Count mean_degree = divide_up(degrees.ends(), degrees.nodes());
  trades.visit([&](std::span<const Node> members, std::span<const Position> sizes) {
    progress.advance(members.size() * mean_degree);
    for (const Position size : sizes) {
      if (size == 2) {
        const Node lighter = std::max(members[0], members[1]);
        if (lighter != kNoNode) trade(std::min(members[0], members[1]), {&lighter, 1});
      } else if (size > 2) {
        trade(members[0], members.subspan(1, size - 1));
      }
      members = members.subspan(size);
    }
  });
  std::size_t size = 0;
  for (End end = 0; size < edges.size(); ++end) {
    const Link link = links_[end];
    edges[size] = make_arc(links_[link.mate()].neighbour(), link.neighbour());
    size += link.mate() > end ? 1 : 0;
  }
}

void SmallCurveball::load(const DegreeSequence& degrees, std::span<const Edge> edges) {
  const Node nodes = degrees.nodes();
  LFRGEN_ALWAYS_ASSERT(nodes <= kMostNodes && edges.size() <= kMostEdges);
  LFRGEN_ASSERT(edges.size() == degrees.edges());
  room_for(links_, degrees.ends());
  room_for(pool_, 2 * degrees.max() + 1);
  stamps_.assign(nodes, 0);
  // Each entry starts at the end of its node's range, and has come down to its start when all are
  // dealt.
  first_end_.resize(nodes + 1);
  End ends = 0;
  for (Node node = 0; node < nodes; ++node) first_end_[node] = ends += degrees[node];
  first_end_[nodes] = ends;
  for (const Edge edge : edges) {
    const End one = --first_end_[first(edge)];
    const End other = --first_end_[second(edge)];
    links_[one] = {other, second(edge)};
    links_[other] = {one, first(edge)};
  }
}

void SmallCurveball::trade(Node hub, std::span<const Node> partners) {
  Link* const links = links_.data();
  Count* const stamps = stamps_.data();
  End* const pool = pool_.data();
  const Count pooled = ++stamp_;
  std::size_t hub_degree = 0;
  for (End end = first_end_[hub], stop = first_end_[hub + 1]; end < stop; ++end) {
    stamps[links[end].neighbour()] = pooled;
    pool[hub_degree++] = end;
  }
  stamps[hub] = pooled;  // So that an edge to the hub counts as common, and stays.

  for (const Node partner : partners) {
    if (partner == kNoNode) continue;
    const Count fixed = ++stamp_;
    if (stamps[partner] >= pooled) stamps[partner] = fixed;
    std::size_t size = hub_degree;
    for (End end = first_end_[partner], stop = first_end_[partner + 1]; end < stop; ++end) {
      Count& stamp = stamps[links[end].neighbour()];
      // Arithmetic, since a branch here would be a coin toss.
      const Count own = -static_cast<Count>(stamp < pooled);
      stamp = fixed + (own & (pooled - fixed));
      pool[size] = end;
      size -= own;
    }
    deal(hub_degree, size, fixed);
  }
}

// Each tradable end of the partner draws a neighbour from the hub's, and its own that are left.
inline void SmallCurveball::deal(std::size_t hub_degree, std::size_t size, Count fixed) {
  Link* const links = links_.data();
  Count* const stamps = stamps_.data();
  const End* const pool = pool_.data();
  Draws draws = draws_;
  while (size > hub_degree) {
    Link& source = links[pool[draws.below(size)]];
    const Link taken = source;
    Count& stamp = stamps[taken.neighbour()];
    if (stamp == fixed) continue;
    stamp = 0;
    Link& target = links[pool[--size]];
    const Link given = target;
    std::swap(links[taken.mate()], links[given.mate()]);
    source = given;
    target = taken;
  }
  draws_ = draws;
}

namespace {

static_assert(kMostEdgesInCache <= SmallCurveball::kMostEdges &&
              kMostNodesInCache <= SmallCurveball::kMostNodes);

std::size_t least_memory(const Chain& chain) {
  return sizeof(Edge) * chain.degrees->edges() +
         SmallCurveball::memory_for(chain.degrees->nodes(), chain.degrees->edges());
}

EdgeStream run(const Chain& chain, EdgeStream in, Context context) {
  Buffer<Edge> edges = in.read_all();
  SmallCurveball().run(*chain.degrees, *chain.sequence(), chain.seed, edges, context.progress);
  return EdgeStream(std::move(edges));
}

}  // namespace

constinit const Randomizer kInCacheCurveball{"in-cache Curveball", Randomizer::Steps::kAnyTrades,
                                             least_memory, run, nullptr};

}  // namespace lfrgen
