#include "sbm/corrected/star_sample.hpp"

#include <cmath>

#include "core/support/opaque.hpp"
#include "randomization/in_memory/global_switches.hpp"
#include "randomization/rewiring/simplify.hpp"
#include "randomization/shifts.hpp"

namespace lfrgen {
namespace {

/// The branches of a start's seed. A start that is tried after this one takes the first few.
enum Branch : Count { kPairing = 32, kSimplify, kSwitches, kRewirer };

// Both are part of what a seed means.
constexpr Count kMostEdges = 1U << 21;
/// A star in the cache that needs more global switches is left to the engines for hubs.
constexpr double kMostRoundsInCache = 64;

/// A star's nodes under other numbers: those of the block first, and then the stand-ins.
struct Places {
  Places(const DegreeSequence& degrees, std::span<const Node> ids, Node nodes) {
    for (const bool wants_own : {true, false}) {
      for (Node rank = 0; rank < degrees.connected(); ++rank) {
        if ((ids[rank] < nodes) != wants_own) continue;
        ranks.push_back(rank);
        own_ends += wants_own ? degrees[rank] : 0;
      }
      if (wants_own) own = static_cast<Node>(ranks.size());
    }
  }

  Buffer<Node> ranks;
  Node own = 0;
  Count own_ends = 0;
};

/// The rule for places, whose edges have their smaller end first.
struct JoinsStandIns {
  bool operator()(Edge edge) const { return first(edge) >= own; }
  Node own;
};

Buffer<Edge> paired(const DegreeSequence& degrees, const Places& places, Seed seed) {
  Buffer<Node> ends(places.own_ends);
  Draws draws(seed);
  for (Count size = 0, place = 0; place < places.own; ++place) {
    for (const Count stop = size + degrees[places.ranks[place]]; size < stop; ++size) {
      ends[size] = static_cast<Node>(place);
      std::swap(ends[size], ends[draws.below(size + 1)]);
    }
  }
  Buffer<Edge> edges(degrees.edges());
  Edge* edge = edges.data();
  const Node* end = ends.data();
  for (Node place = places.own; place < places.ranks.size(); ++place) {
    for (Degree left = degrees[places.ranks[place]]; left > 0; --left) *edge++ = make_arc(*end++, place);
  }
  for (; edge != edges.data() + edges.size(); end += 2) *edge++ = make_edge(end[0], end[1]);
  return edges;
}

/// In relaxation times of global switches, which make no edge between stand-ins.
double rounds_for(const DegreeSequence& degrees, const Places& places) {
  const double of_stand_ins = 1 - static_cast<double>(places.own_ends) / static_cast<double>(degrees.ends());
  return times_for(shift_of_pairing(degrees)) *
         under_rule(Relaxation(degrees).of_global_switches(), of_stand_ins * of_stand_ins);
}

std::optional<Subgraph::Sample> sample(const Subgraph& star, const Places& places) {
  const DegreeSequence& degrees = *star.degrees;
  if (degrees.edges() < 2) return std::nullopt;
  const bool has_other_engines = fits_cache(degrees.nodes(), degrees.edges());
  const double wanted = rounds_for(degrees, places);
  if (has_other_engines && (wanted > kMostRoundsInCache || places.own <= 64)) return std::nullopt;
  const Seed seed = star.seeds.start;
  const ForbiddenRule forbidden = JoinsStandIns{places.own};
  Subgraph::Sample made{paired(degrees, places, seed.split(kPairing)),
                        static_cast<std::uint32_t>(std::min(wanted, kMostGlobalSwitches)) + 1};
  const auto nodes = static_cast<Node>(places.ranks.size());
  const bool is_simple = simplify(made.edges, Tile::kInduced, nodes, seed.split(kSimplify)).empty();
  if (!is_simple || std::any_of(made.edges.begin(), made.edges.end(), JoinsStandIns{places.own})) {
    const Count illegal = rewire_in_memory(made.edges, forbidden, seed.split(kRewirer)).illegal;
    if (illegal > 0) return std::nullopt;
  }
  Random random(seed.split(kSwitches));
  switch_globally(made.edges, Tile::kInduced, forbidden, made.rounds, random);
  if (wanted > kMostGlobalSwitches) made.wanted_rounds = static_cast<Count>(wanted);
  relabel(made.edges, places.ranks, GraphKind::kUndirected);
  return made;
}

}  // namespace

bool has_own_sample(Count edges, GraphKind kind, const Method& method) {
  return edges <= kMostEdges && method.chooses_engines(kind) && method.start == Start::kAuto;
}

Subgraph::Sampler star_sampler(const Subgraph& star, Node nodes) {
  return [ids = star.ids, nodes](const Subgraph& own) {
    return sample(own, Places(*own.degrees, *ids, nodes));
  };
}

}  // namespace lfrgen
