#include "randomization/curveball/small_curveball.hpp"

#include "core/support/assertions.hpp"
#include "core/support/opaque.hpp"
#include "randomization/curveball/row_table.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {

void SmallCurveball::run(const DegreeSequence& degrees, const TradeSequence& trades, Seed seed,
                         std::span<Edge> edges, Progress& progress) {
  load(degrees, edges);
  draws_ = Draws(trade_seeds(seed));
  const Count mean_degree = divide_up(degrees.ends(), degrees.nodes());
  const bool is_large = degrees.ends() > kEndsWithoutPrefetch;
  trades.visit([&](std::span<const Node> members, std::span<const Position> sizes) {
    progress.advance(members.size() * mean_degree);
    for (const Position size : sizes) {
      if (is_large) prefetch(members.subspan(size), size);
      if (size == 2) {
        const Node lighter = std::max(members[0], members[1]);
        if (lighter != kNoNode) trade(std::min(members[0], members[1]), {&lighter, 1});
      } else if (size > 2) {
        trade(members[0], members.subspan(1, size - 1));
      }
      members = members.subspan(size);
    }
  });
  unload(edges);
}

// An edge is written from both its ends, and the next one overwrites the second copy.
void SmallCurveball::unload(std::span<Edge> edges) const {
  const Link* const links = links_.data();
  std::size_t size = 0;
  in_steps<8>(2 * edges.size(), [&](auto step, std::size_t begin) {
    std::array<Edge, step> arcs;
    for (std::size_t i = 0; i < step; ++i) {
      const Link link = links[begin + i];
      arcs[i] = opaque(make_arc(links[link.mate()].neighbour(), link.neighbour()));
    }
    for (const Edge arc : arcs) {
      if (size == edges.size()) return;
      edges[size] = arc;
      size += first(arc) < second(arc) ? 1 : 0;
    }
  });
}

void SmallCurveball::prefetch(std::span<const Node> members, std::size_t count) const {
  for (const Node node : members.first(std::min(count, members.size()))) {
    if (node == kNoNode) continue;
    const Link* const row = &links_[first_end_[node]];
    prefetch_to_write(row);
    prefetch_to_write(row + 16);
    prefetch_to_write(row + 32);
  }
}

void SmallCurveball::load(const DegreeSequence& degrees, std::span<const Edge> edges) {
  const Node nodes = degrees.nodes();
  LFRGEN_ALWAYS_ASSERT(nodes <= kMostNodes && edges.size() <= kMostEdges);
  LFRGEN_ASSERT(edges.size() == degrees.edges());
  room_for(links_, degrees.ends() + 1)[degrees.ends()] = {0, 0};
  room_for(pool_, 2 * degrees.max() + kStep);
  stamps_.resize(nodes);
  forget_stamps();
  // Each entry starts at the end of its node's range, and has come down to its start when all are
  // dealt.
  first_end_.resize(nodes + 1);
  End ends = 0;
  for (Node node = 0; node < nodes; ++node) first_end_[node] = ends += degrees[node];
  first_end_[nodes] = ends;
  End* const next = first_end_.data();
  Link* const links = links_.data();
  in_steps<4>(edges.size(), [&](auto step, std::size_t begin) {
    std::array<Edge, step> own;
    std::array<std::array<End, 2>, step> at;
    for (std::size_t i = 0; i < step; ++i) own[i] = opaque(edges[begin + i]);
    for (std::size_t i = 0; i < step; ++i) at[i] = {--next[first(own[i])], --next[second(own[i])]};
    for (std::size_t i = 0; i < step; ++i) {
      links[at[i][0]] = {at[i][1], second(own[i])};
      links[at[i][1]] = {at[i][0], first(own[i])};
    }
  });
}

// A load has to wait for an earlier store whose address is still unknown. So these loops read their
// next link before they write.
void SmallCurveball::trade(Node hub, std::span<const Node> partners) {
  if (stamp_ > ~Stamp{0} - 2 * kMostNodes) forget_stamps();
  const Link* const links = links_.data();
  Stamp* const stamps = stamps_.data();
  Link* const pool = pool_.data();
  const Stamp pooled = ++stamp_;
  const End hub_begin = first_end_[hub];
  const std::size_t hub_degree = first_end_[hub + 1] - hub_begin;
  for (End i = 0; i < hub_degree; i += kStep) {
    std::array<Node, kStep> neighbours;
    for (End j = 0; j < kStep; ++j)
      neighbours[j] =
          opaque(links[hub_begin + std::min<std::size_t>(i + j, hub_degree - 1)].neighbour());
    for (End j = 0; j < kStep; ++j) pool[i + j] = {hub_begin + i + j, hub};
    for (const Node neighbour : neighbours) stamps[neighbour] = pooled;
  }
  stamps[hub] = pooled;  // So that an edge to the hub counts as common, and stays.
  for (const Node partner : partners) {
    if (partner == kNoNode) continue;
    const Stamp fixed = ++stamp_;
    const End stop = first_end_[partner + 1];
    End end = first_end_[partner];
    Node next = links[end].neighbour();
    stamps[partner] = stamps[partner] >= pooled ? fixed : 0;
    std::size_t size = hub_degree;
    for (; end < stop; ++end) {
      Stamp& stamp = stamps[std::exchange(next, opaque(links[end + 1].neighbour()))];
      // Arithmetic, since a jump here would be a coin toss.
      const Stamp own = stamp < pooled ? 1 : 0;
      stamp = fixed + (-own & (pooled - fixed));
      pool[size] = {end, partner};
      size += own;
    }
    deal(hub_degree, size, fixed);
  }
}

// Each tradable end of the partner draws a neighbour from the hub's, and its own that are left.
inline void SmallCurveball::deal(std::size_t hub_degree, std::size_t size, Stamp fixed) {
  Link* const links = links_.data();
  Stamp* const stamps = stamps_.data();
  const Link* const pool = pool_.data();
  Draws draws = draws_;
  Link source = pool[draws.peek(size)];
  while (size > hub_degree) {
    draws.advance();
    const Link taken = links[source.mate()];
    Stamp& stamp = stamps[taken.neighbour()];
    if (stamp == fixed) {
      source = pool[draws.peek(size)];
      continue;
    }
    const Link target = pool[--size];
    const Link given = links[target.mate()];
    const Link next = pool[draws.peek(size)];
    stamp = 0;
    links[taken.mate()] = target;
    links[given.mate()] = source;
    links[source.mate()] = given;
    links[target.mate()] = taken;
    source = next;
  }
  draws_ = draws;
}

void SmallCurveball::forget_stamps() {
  std::fill(stamps_.begin(), stamps_.end(), 0);
  stamp_ = 0;
}

namespace {

static_assert(kMostEdgesInCache <= SmallCurveball::kMostEdges &&
              kMostNodesInCache <= SmallCurveball::kMostNodes);

std::size_t least_memory(const Chain& chain) {
  if (chain.degrees->has_arcs()) return RowTable::serial_memory(*chain.degrees);
  return sizeof(Edge) * chain.degrees->edges() +
         SmallCurveball::memory_for(chain.degrees->nodes(), chain.degrees->edges());
}

EdgeStream run(const Chain& chain, EdgeStream in, Context context) {
  if (chain.degrees->has_arcs())
    return RowTable::trade_serially(chain, std::move(in), context.progress);
  Buffer<Edge> edges = in.read_all();
  SmallCurveball().run(*chain.degrees, *chain.sequence(), chain.seed, edges, context.progress);
  return EdgeStream(std::move(edges));
}

}  // namespace

constinit const Randomizer kInCacheCurveball{"in-cache Curveball", Randomizer::Steps::kAnyTrades,
                                             least_memory, run, nullptr};

}  // namespace lfrgen
