#include "randomization/relaxation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "havel_hakimi/erdos_gallai.hpp"
#include "havel_hakimi/fulkerson.hpp"

namespace lfrgen {
namespace {

/// The place after the `rank` largest degrees. Its Erdős–Gallai slack counts the edges that would
/// have to move for every neighbourhood after it to lie within every one before it. Only those can
/// be traded across it.
struct Cut {
  Count rank;
  Count slack;
  /// The numbers of nodes whose degrees are at least `rank`, and above it.
  Count reaching;
  Count above;
  /// Whether the next node has any choice of neighbours.
  bool is_free;
};

/// Between the groups of equal degree, as far as the nodes before a cut could form a clique.
std::vector<Cut> cuts_of(const DegreeSequence& degrees) {
  std::vector<Cut> cuts;
  Inequalities inequalities(degrees.groups());
  Count rank = 0;
  Count ends = 0;
  for (const ValueGroup next : degrees.groups()) {
    const Count slack = inequalities.at(rank, ends).slack();
    const Count reaching = inequalities.large();
    const bool is_free = inequalities.at(rank + 1, ends + next.value).slack() > 0;
    cuts.push_back({rank, slack, reaching, inequalities.large(), is_free});
    rank += next.count;
    ends += Count{next.value} * next.count;
    if (next.value + 1 < rank) break;
  }
  return cuts;
}

/// A part of the adjacency matrix that mixes mostly within itself if little leaks through its cuts.
struct Block {
  /// On its longer side.
  double nodes;
  double cells;
  double leak;
  /// Whether all its nodes trade with each other, and are not hubs on one side and leaves on the
  /// other.
  bool is_core;
  /// Only for edges: the ranks [first, end) of the nodes on its heavier side.
  Count first = 0;
  Count end = 0;
};

/// The nodes after `cut` that are not used up by those before it.
Block core_after(const Cut& cut) {
  const auto nodes = static_cast<double>(cut.above - std::min(cut.above, cut.rank));
  return {nodes, nodes * nodes / 2, static_cast<double>(cut.slack), true, cut.rank, cut.above};
}

/// The nodes between two cuts, against those whose degrees lie between the cuts' ranks.
Block between(const Cut& one, const Cut& other) {
  const auto hubs = static_cast<double>(other.rank - one.rank);
  const auto leaves =
      static_cast<double>(std::max(one.above, other.rank) - std::max(other.reaching, other.rank));
  return {std::max(hubs, leaves),
          std::min(hubs, leaves) < 2 ? 0 : hubs * leaves,
          static_cast<double>(one.slack + other.slack),
          false,
          one.rank,
          other.rank};
}

/// The tails between two cuts, against the heads that neither cut decides.
Block between(const FulkersonCut& one, const FulkersonCut& other) {
  const auto rows = static_cast<double>(other.tails - one.tails);
  const auto columns =
      static_cast<double>(one.heads_above - std::min(one.heads_above, other.heads_reaching));
  return {rows, std::min(rows, columns) < 2 ? 0 : rows * columns,
          static_cast<double>(one.slack() + other.slack()), true};
}

template <class Consider>
void for_each_block_of_edges(const DegreeSequence& degrees, Consider consider) {
  const std::vector<Cut> cuts = cuts_of(degrees);
  for (auto cut = cuts.begin(); cut != cuts.end(); ++cut) {
    if (!cut->is_free) continue;
    consider(core_after(*cut));
    for (auto later = cut + 1; later != cuts.end(); ++later) consider(between(*cut, *later));
  }
}

/// `consider` returns false for a block that mixes so fast on its own that no larger one matters.
template <class Consider>
void for_each_block_of_arcs(const DegreeSequence& degrees, Consider consider) {
  const std::vector<FulkersonCut> cuts = fulkerson_cuts(degrees);
  for (auto cut = cuts.begin(); cut != cuts.end() && cut->heads_above > 0; ++cut) {
    // Nothing crosses a cut without slack, so a block around one is two blocks.
    for (auto later = cut + 1; later != cuts.end(); ++later) {
      if (!consider(between(*cut, *later)) || later->slack() == 0) break;
    }
  }
}

/// The time of the slowest block, if `own_rate(block)` is how fast a round mixes one within itself.
/// Its leak adds to that: as edges that any node can take, and as a sign that it is no block at
/// all.
template <class OwnRate>
double slowest_block(const DegreeSequence& degrees, OwnRate own_rate) {
  const double rate_of_leak = 1.25 / static_cast<double>(2 * degrees.edges());
  double slowest = 1;
  const auto consider = [&](const Block& block) {
    if (block.cells < 4) return true;  // A switch needs two rows and two columns.
    const double own = own_rate(block);
    const double open = block.leak / block.cells;
    slowest = std::min(slowest, own + rate_of_leak * block.leak + open * open / 4);
    return own <= slowest;
  };
  degrees.has_arcs() ? for_each_block_of_arcs(degrees, consider)
                     : for_each_block_of_edges(degrees, consider);
  return 1 / slowest;
}

double heads_among_tails(const DegreeSequence& degrees) {
  double both = 0;
  for (const DegreeClass each : degrees.classes())
    both += each.out > 0 && each.in > 0 ? each.count : 0;
  return both;
}

/// The mean number of further values beside one unit of their sum.
double excess_of(const SortedValues& values) {
  double sum = 0;
  for (const ValueGroup group : values.groups())
    sum += group.value * (group.value - 1.0) * group.count;
  return sum / static_cast<double>(values.sum());
}

/// From 0 if all tails have one out-degree, towards 1 if a few hubs have most arcs.
double skew_of(const DegreeSequence& degrees) {
  return 1 - static_cast<double>(degrees.ends()) / degrees.connected() / (excess_of(degrees) + 1);
}

/// Among a handful of nodes, an arc that could change tails would often become a loop.
double delay_by_diagonal(const DegreeSequence& degrees) {
  if (degrees.kind() != GraphKind::kDirected) return 1;
  const double fewness = std::min(1.0, 5.0 / degrees.ranks_in_use());
  return 1 + 2 * fewness * fewness * fewness;
}

/// The share of the nodes that are no neighbours of the largest hub.
double lacked_by_hub(const DegreeSequence& degrees) {
  return 1 - static_cast<double>(degrees.max()) / degrees.connected();
}

/// The least time of global switches, which need two pairs that are no edges yet.
double delay_by_density(const DegreeSequence& degrees) {
  return 1 / (1 - std::min(density_of(degrees), 0.999)) - 0.6;
}

/// Where few edges crowd each other, every cut has much slack and no block can be slow. The time is
/// then near `free`, that of a chain with nothing in its way.
double unless_uncrowded(const DegreeSequence& degrees, double free, double slowest) {
  const double room = 1 - 3 * (crowding(degrees) + 2.0 / degrees.connected());
  return room > 0 ? std::min(slowest, free / room) : slowest;
}

}  // namespace

// A block mixes when two of its nodes meet. Hub rounds do that only in a core that is most of the
// graph. On few nodes, a round's empty positions matter too.
double Relaxation::of_balanced() const {
  if (of_balanced_) return *of_balanced_;
  const double nodes = degrees_.connected();
  const double slowest = slowest_block(degrees_, [&](const Block& block) {
    const double share = block.nodes / nodes;
    return share * (block.is_core ? 1 + 2 * share : 1) / 3;
  });
  const double blocks = (1 + 4 / nodes) * slowest;
  if (!degrees_.has_arcs()) return of_balanced_.emplace(unless_uncrowded(degrees_, 0.9, blocks));
  // An arc trades at one end only, and that of a hub only in hub rounds.
  const double stretch = 1 + skew_of(degrees_) / 2;
  return of_balanced_.emplace(2 * delay_by_diagonal(degrees_) *
                              unless_uncrowded(degrees_, 0.9 * stretch, std::max(blocks, stretch)));
}

// Without hub rounds, the largest hub trades only what one partner of any degree brings. Its edges
// also move when their other ends trade, but its arcs do not.
double Relaxation::of_pairs() const {
  double traded = 0;
  for (const ValueGroup group : degrees_.groups())
    traded += group.count * (group.value / (static_cast<double>(degrees_.max()) + group.value));
  return of_balanced() + degrees_.connected() / ((degrees_.has_arcs() ? 0.6 : 6) * traded);
}

// A switch must pick both its edges in a block, and find two pairs that are not edges yet.
double Relaxation::of_switching() const {
  const auto ends = static_cast<double>(2 * degrees_.edges());
  const double density = density_of(degrees_);
  const double slowest =
      slowest_block(degrees_, [&](const Block& block) { return block.cells / ends; });
  return unless_uncrowded(degrees_, 0.6, slowest + (density < 1 ? 0.5 / (1 - density) : 0));
}

// A global switch moves a hub's edge only if it is offered a node that the hub lacks.
double Relaxation::of_global_switches() const {
  // It tries half as many switches as a round of single ones, but none on the same arc.
  if (degrees_.has_arcs()) return 2 * of_switching();
  const double of_hubs =
      0.85 * (of_balanced() - 0.35) / std::sqrt(std::max(lacked_by_hub(degrees_), 0.02));
  const double of_blocks = of_balanced() > 2.5 ? 2 * of_switching() : 0;
  return std::max({of_hubs, of_blocks, delay_by_density(degrees_)});
}

// A block mixes when one of its heavier nodes draws another. Three in four partners are any node of
// higher degree, and the fourth is as likely to be near as far.
double Relaxation::of_meeting() const {
  const auto digits = [](Count count) { return static_cast<double>(std::bit_width(count)); };
  return slowest_block(degrees_, [&](const Block& block) {
    const Count size = block.end - block.first;
    return 0.75 * static_cast<double>(size) / static_cast<double>(block.end) +
           0.25 * digits(size) / digits(block.end);
  });
}

double Relaxation::of_bit_trades() const {
  const double meeting = of_meeting();
  const double size = std::sqrt(std::sqrt(degrees_.connected()));
  return std::max(0.4 * std::sqrt(meeting * (1 + 3 * crowding(degrees_)) * size), 0.5 * meeting);
}

// The edges between the other nodes have only a round's three global switches. A hub that has
// nearly all nodes has little to trade.
double Relaxation::of_hub_trades() const {
  const double least = std::max(0.44, delay_by_density(degrees_) / 2);
  const double most = 0.72 + 0.04 * std::min(crowding(degrees_), 10.0);
  const double usual = 0.2 * of_balanced() + 0.04;
  const double time = usual < most ? usual : std::max(most, 0.25 * of_meeting());
  return std::max(least, time * std::max(1.0, 1.6 - 8 * lacked_by_hub(degrees_)));
}

double density_of(const DegreeSequence& degrees) {
  const double nodes = degrees.connected();
  const double others = degrees.has_arcs() ? degrees.in_degrees().connected() -
                                                 heads_among_tails(degrees) / std::max(nodes, 1.0)
                                           : nodes - 1;
  return nodes < 2 ? 0 : static_cast<double>(degrees.ends()) / (nodes * others);
}

double excess_degree(const DegreeSequence& degrees) {
  const double own = excess_of(degrees);
  return degrees.has_arcs() ? std::sqrt(own * excess_of(degrees.in_degrees())) : own;
}

double crowding(const DegreeSequence& degrees) {
  const double nu = excess_degree(degrees);
  const double wrong = nu * nu / 4 + nu / 2;
  return (degrees.has_arcs() ? 2 * wrong : wrong) / static_cast<double>(degrees.edges());
}

}  // namespace lfrgen
