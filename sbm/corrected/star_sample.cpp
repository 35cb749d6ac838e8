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
enum Branch : Count { kTails = 32, kHeads, kSimplify, kSwitches, kRewirer };

// These are part of what a seed means.
constexpr Count kMostEdges = 1U << 21;
/// Tiles are a little slower for undirected stars above this, but need less memory, which the
/// tables of a large graph leave little of.
constexpr Count kMostEdgesInLargeGraph = 1U << 19;
constexpr Count kLargeGraph = 1U << 25;
/// A star in the cache that is this small, or needs more global switches, is left to the engines
/// for hubs.
constexpr Node kFewNodes = 64;
constexpr double kMostRoundsInCache = 64;
/// If a row of bits for each of the block's nodes takes no more, no edge is hashed.
constexpr std::size_t kMostBytesOfRows = kMiB;

Count sum_of(std::span<const DegreeClass> classes, Degree DegreeClass::*side) {
  Count sum = 0;
  for (const DegreeClass& each : classes) sum += Count{each.count} * (each.*side);
  return sum;
}

/// Edge ends that are drawn without replacement.
class Urn {
 public:
  Urn(Buffer<Node> ends, Seed seed) : ends_(std::move(ends)), left_(ends_.size()), draws_(seed) {}

  Node take_any() { return ends_[--left_]; }
  Node take_random() {
    Node& drawn = ends_[draws_.below(left_)];
    return std::exchange(drawn, take_any());
  }

 private:
  Buffer<Node> ends_;
  std::size_t left_;
  Draws draws_;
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
      const std::array<Node, 2> before = next;
      for (const Node end = rank + each.count; rank < end; ++rank)
        places_[ids[rank] < nodes ? next[0]++ : next[1]++] = star.id_of(rank);
      members_.push_back({each.out, each.in, next[0] - before[0]});
      stand_ins_.push_back({each.out, each.in, next[1] - before[1]});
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
    relabel(edges_, places_, degrees_.kind());
    return Subgraph::Sample{std::move(edges_), rounds,
                            wanted > kMostGlobalSwitches ? static_cast<Count>(wanted) : 0};
  }

 private:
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
    const double of_stand_ins = static_cast<double>(sum_of(stand_ins_, &DegreeClass::out)) /
                                static_cast<double>(degrees_.ends());
    return times_for(shift_of_pairing(degrees_)) * under_rule(time, of_stand_ins * of_stand_ins);
  }

  Urn ends_of(Degree DegreeClass::*side, Branch branch) const {
    Buffer<Node> ends(sum_of(members_, side));
    Node* next = ends.data();
    for (Node place = 0; const DegreeClass& each : members_) {
      for (const Node end = place + each.count; place < end; ++place)
        next = std::fill_n(next, each.*side, place);
    }
    return {std::move(ends), seed_.split(branch)};
  }

  void pair_ends() {
    Urn tails = ends_of(&DegreeClass::out, kTails);
    Urn heads = ends_of(&DegreeClass::in, kHeads);
    edges_.resize(degrees_.edges());
    Edge* edge = edges_.data();
    const bool has_arcs = degrees_.has_arcs();
    for (Node place = own_; const DegreeClass each : stand_ins_) {
      for (const Node end = place + each.count; place < end; ++place) {
        for (Degree left = has_arcs ? each.in : each.out; left > 0; --left)
          *edge++ = make_arc(tails.take_random(), place);
        for (Degree left = has_arcs ? each.out : 0; left > 0; --left)
          *edge++ = make_arc(place, heads.take_random());
      }
    }
    for (Edge* const end = edges_.data() + edges_.size(); edge != end;) {
      const Node tail = tails.take_any();
      *edge++ =
          has_arcs ? make_arc(tail, heads.take_random()) : make_edge(tail, tails.take_random());
    }
  }

  /// Returns whether all illegal edges went.
  bool mix(unsigned rounds) {
    const GraphKind kind = degrees_.kind();
    const ForbiddenRule forbidden = JoinsStandIns{own_};
    if (!simplify_roughly(edges_, whole_tile(kind), forbidden, seed_.split(kSimplify)) &&
        rewire_in_memory(edges_, forbidden, seed_.split(kRewirer), {}, kind).illegal > 0)
      return false;
    Random random(seed_.split(kSwitches));
    if (has_arcs(kind)) {
      switch_arcs(rounds, random);
    } else {
      const auto nodes = static_cast<Node>(places_.size());
      const bool has_rows = CellTable::memory_for(own_, nodes, 0) <= kMostBytesOfRows;
      CellTable table(has_rows ? own_ : 0, nodes, has_rows ? 0 : edges_.size());
      if (has_rows) mark_in_rows(edges_, table);
      switch_globally(edges_, Tile::kInduced, forbidden, table, rounds, random);
    }
    return true;
  }

  /// Global switches of arcs take no rule, and need none among the arcs that have their tails in
  /// the block, or among those that have their heads there.
  void switch_arcs(unsigned rounds, Random& random) {
    constexpr unsigned kRoundsATurn = 2;
    for (Count turn = 0; turn < 2 * divide_up(rounds, kRoundsATurn); ++turn) {
      const std::span<Edge> taking_part = bring_forward(
          [&](Edge arc) { return (turn % 2 == 0 ? first(arc) : second(arc)) < own_; });
      switch_globally(taking_part, Tile::kArcs, {}, kRoundsATurn, random);
    }
  }

  /// Returns the edges that are `chosen`. It has no jump, which would be a coin toss.
  std::span<Edge> bring_forward(auto is_chosen) {
    std::size_t chosen = 0;
    for (Edge& edge : edges_) {
      const Edge own = std::exchange(edge, edges_[chosen]);
      edges_[chosen] = own;
      chosen += is_chosen(own) ? 1 : 0;
    }
    return std::span(edges_).first(chosen);
  }

  void count_pieces(Census::Entry census) {
    const std::span<const Edge> inside = bring_forward(
        [own = own_](Edge edge) { return std::max(first(edge), second(edge)) < own; });
    const Node pieces = lfrgen::count_pieces(inside, own_);
    if (pieces == 1 && own_ > 1) return;
    Buffer<char> has_edge(own_, 0);
    for (const Edge edge : inside) has_edge[first(edge)] = has_edge[second(edge)] = 1;
    census.count(pieces, static_cast<Node>(std::count(has_edge.begin(), has_edge.end(), 0)));
  }

  const DegreeSequence& degrees_;
  NodeMap ids_;
  Seed seed_;
  /// The id at each place.
  Buffer<Node> places_;
  /// In the order of the places. An undirected star has its degrees in `out`.
  std::vector<DegreeClass> members_;
  std::vector<DegreeClass> stand_ins_;
  Node own_;
  Buffer<Edge> edges_;
};

}  // namespace

Count largest_own_sample(const GraphShape& graph, const Method& method) {
  if (!method.leaves_engine_open() || method.start != Start::kAuto) return 0;
  return has_arcs(graph.kind) || graph.edges < kLargeGraph ? kMostEdges : kMostEdgesInLargeGraph;
}

Subgraph::Sampler star_sampler(const Subgraph& star, Node nodes, const StarReport& report) {
  return [ids = star.ids, nodes, report](const Subgraph& own) {
    std::optional<Subgraph::Sample> sample = StarSample(own, *ids, nodes).draw(report);
    if (!sample && report.census) report.census.doubt();
    return sample;
  };
}

}  // namespace lfrgen
