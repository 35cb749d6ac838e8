#include "sbm/corrected/star_sample.hpp"

#include <cmath>

#include "core/graph/connectivity/union_find.hpp"
#include "havel_hakimi/havel_hakimi.hpp"
#include "havel_hakimi/kleitman_wang.hpp"
#include "randomization/in_memory/global_switches.hpp"
#include "randomization/rewiring/simplify.hpp"
#include "randomization/shifts.hpp"

namespace lfrgen {
namespace {

/// The branches of a start's seed. A start that is tried after this one takes the first few.
enum Branch : Count { kTails = 32, kHeads, kSimplify, kSwitches, kRewirer, kLastRewirer };

// These are part of what a seed means.
/// Larger undirected stars are faster in tiles. Those of arcs have no such way.
constexpr Count kMostEdges = 1U << 19;
constexpr Count kMostArcs = 1U << 21;
/// A star in the cache that is this small, or needs more global switches, is left to the engines
/// for hubs.
constexpr Node kFewNodes = 64;
constexpr double kMostRoundsInCache = 64;

/// The rule for edges between two stand-ins, which have the places from `own` on.
struct JoinsStandIns {
  bool operator()(Edge edge) const { return (first(edge) >= own) & (second(edge) >= own); }
  Node own;
};

/// It numbers a star's nodes by *places*: those of the block first, and then the stand-ins.
class StarSample {
 public:
  StarSample(const Subgraph& star, std::span<const Node> ids, Node nodes)
      : degrees_(*star.degrees), ids_(star.ids), seed_(star.seeds.start) {
    own_ = static_cast<Node>(
        std::count_if(ids.begin(), ids.end(), [&](Node id) { return id < nodes; }));
    places_.resize(ids.size());
    std::array<Node, 2> next{0, own_};
    Node rank = 0;
    const auto add = [&](DegreeClass each) {
      for (const Node end = rank + each.count; rank < end; ++rank)
        places_[next[ids[rank] < nodes ? 0 : 1]++] = {star.id_of(rank), each.out, each.in};
    };
    if (degrees_.has_arcs()) {
      for (const DegreeClass each : degrees_.classes()) add(each);
    } else {
      for (const ValueGroup group : degrees_.groups()) add({group.value, 0, group.count});
    }
  }

  std::optional<Subgraph::Sample> draw(const StarReport& report) {
    if (!can_change(degrees_)) return std::nullopt;
    const double wanted = wanted_rounds();
    if (fits_cache(degrees_.nodes(), degrees_.edges()) &&
        (wanted > kMostRoundsInCache || own_ <= kFewNodes))
      return std::nullopt;
    const auto rounds = static_cast<std::uint32_t>(std::min(wanted, kMostGlobalSwitches)) + 1;
    pair_ends();
    if (!mix(rounds)) return give_up(report);
    if (report.census) count_pieces(report.census);
    return with_ids(
        {.edges = {},
         .rounds = rounds,
         .wanted_rounds = wanted > kMostGlobalSwitches ? static_cast<Count>(wanted) : 0});
  }

 private:
  /// An undirected star has its degrees in `out`.
  struct Place {
    Node id;
    Degree out;
    Degree in;
  };

  Subgraph::Sample with_ids(Subgraph::Sample sample) {
    for (Edge& edge : edges_) {
      const Node a = places_[first(edge)].id;
      const Node b = places_[second(edge)].id;
      edge = degrees_.has_arcs() ? make_arc(a, b) : make_edge(a, b);
    }
    sample.edges = std::move(edges_);
    return sample;
  }

  /// No other engine takes a star beyond the cache from a bundle. So any simple graph stands in,
  /// until the layer ends and throws the draw away.
  std::optional<Subgraph::Sample> give_up(const StarReport& report) const {
    if (fits_cache(degrees_.nodes(), degrees_.edges())) return std::nullopt;
    ++*report.failures;
    EdgeStream any = degrees_.has_arcs() ? kleitman_wang(degrees_) : havel_hakimi(degrees_);
    return Subgraph::Sample{
        (ids_ ? relabelled(std::move(any), ids_, degrees_.kind()) : std::move(any)).read_all(), 0};
  }

  double wanted_rounds() const {
    const double time = Relaxation(degrees_).of_global_switches();
    if (degrees_.has_arcs()) return times_for(shift_of_collisions(degrees_)) * time;
    double of_stand_ins = 0;
    for (const Place& place : std::span(places_).subspan(own_)) of_stand_ins += place.out;
    of_stand_ins /= static_cast<double>(degrees_.ends());
    return times_for(shift_of_pairing(degrees_)) * under_rule(time, of_stand_ins * of_stand_ins);
  }

  Buffer<Node> shuffled_ends(Degree Place::*side, Branch branch) const {
    Count size = 0;
    for (const Place& place : std::span(places_).first(own_)) size += place.*side;
    Buffer<Node> ends(size);
    Draws draws(seed_.split(branch));
    size = 0;
    for (Node place = 0; place < own_; ++place) {
      for (const Count stop = size + places_[place].*side; size < stop; ++size) {
        ends[size] = place;
        ends[size] = std::exchange(ends[draws.below(size + 1)], place);
      }
    }
    return ends;
  }

  void pair_ends() {
    const Buffer<Node> tails = shuffled_ends(&Place::out, kTails);
    const Buffer<Node> heads = shuffled_ends(&Place::in, kHeads);
    const Node* tail = tails.data();
    const Node* head = heads.data();
    edges_.resize(degrees_.edges());
    Edge* edge = edges_.data();
    const bool has_arcs = degrees_.has_arcs();
    for (Node place = own_; place < places_.size(); ++place) {
      const Place& own = places_[place];
      for (Degree left = has_arcs ? own.in : own.out; left > 0; --left)
        *edge++ = make_arc(*tail++, place);
      for (Degree left = has_arcs ? own.out : 0; left > 0; --left)
        *edge++ = make_arc(place, *head++);
    }
    for (Edge* const end = edges_.data() + edges_.size(); edge != end; tail += has_arcs ? 1 : 2)
      *edge++ = has_arcs ? make_arc(*tail, *head++) : make_edge(tail[0], tail[1]);
  }

  /// Returns whether all illegal edges went.
  bool mix(unsigned rounds) {
    const GraphKind kind = degrees_.kind();
    const ForbiddenRule forbidden = JoinsStandIns{own_};
    const auto keeps_rule = [&] {
      return std::none_of(edges_.begin(), edges_.end(), JoinsStandIns{own_});
    };
    const auto rewire = [&](Branch branch) {
      return rewire_in_memory(edges_, forbidden, seed_.split(branch), {}, kind).illegal == 0;
    };
    const auto nodes = static_cast<Node>(places_.size());
    if (!simplify(edges_, whole_tile(kind), nodes, seed_.split(kSimplify)).empty() &&
        !rewire(kRewirer))
      return false;
    Random random(seed_.split(kSwitches));
    if (has_arcs(kind)) {
      if (!keeps_rule() && !rewire(kLastRewirer)) return false;
      switch_arcs(rounds, random);
      return true;
    }
    // These take away nearly all of the few forbidden edges that simplifying has made.
    switch_globally(edges_, Tile::kInduced, forbidden, rounds, random);
    return keeps_rule() || rewire(kLastRewirer);
  }

  /// Global switches of arcs take no rule, and need none among the arcs that have their tails in
  /// the block, or among those that have their heads there.
  void switch_arcs(unsigned rounds, Random& random) {
    constexpr unsigned kRoundsATurn = 2;
    for (Count turn = 0; turn < 2 * divide_up(rounds, kRoundsATurn); ++turn) {
      std::size_t taking_part = 0;
      for (Edge& arc : edges_) {
        const bool is_own = (turn % 2 == 0 ? first(arc) : second(arc)) < own_;
        std::swap(arc, edges_[taking_part]);
        taking_part += is_own ? 1 : 0;
      }
      switch_globally(std::span(edges_).first(taking_part), Tile::kArcs, {}, kRoundsATurn, random);
    }
  }

  void count_pieces(Census::Entry census) const {
    Buffer<Edge> inside(edges_.size() + 1);
    Buffer<char> has_edge(own_, 0);
    std::size_t size = 0;
    for (const Edge edge : edges_) {
      inside[size] = edge;
      size += std::max(first(edge), second(edge)) < own_ ? 1 : 0;
    }
    inside.resize(size);
    const Node pieces = lfrgen::count_pieces(inside, own_);
    if (pieces == 1 && own_ > 1) return;
    for (const Edge edge : inside) has_edge[first(edge)] = has_edge[second(edge)] = 1;
    census.count(pieces, static_cast<Node>(std::count(has_edge.begin(), has_edge.end(), 0)));
  }

  const DegreeSequence& degrees_;
  NodeMap ids_;
  Seed seed_;
  Buffer<Place> places_;
  Node own_;
  Buffer<Edge> edges_;
};

}  // namespace

bool has_own_sample(Count edges, GraphKind kind, const Method& method) {
  return edges <= (has_arcs(kind) ? kMostArcs : kMostEdges) && method.leaves_engine_open() &&
         method.start == Start::kAuto;
}

Subgraph::Sampler star_sampler(const Subgraph& star, Node nodes, StarReport report) {
  return [ids = star.ids, nodes, report](const Subgraph& own) {
    std::optional<Subgraph::Sample> sample = StarSample(own, *ids, nodes).draw(report);
    if (!sample && report.census) report.census.doubt();
    return sample;
  };
}

}  // namespace lfrgen
