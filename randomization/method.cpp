#include "randomization/method.hpp"

#include <algorithm>
#include <cmath>

#include "randomization/in_memory/engines.hpp"
#include "randomization/shifts.hpp"

namespace lfrgen {
namespace {

/// Chosen rounds stay within the larger of these two limits.
constexpr Count kMostRounds = 500;
constexpr Count kMostRoundsTimesEdges = Count{1} << 28;

/// In a small block, an edge can often move only if two particular nodes meet. Those edges shift
/// the start less than all do, but take longer. Both constants bound the decay of the real edges
/// that was measured on real and generated graphs.
double rounds_for_small_blocks(double relaxation, const DegreeSequence& degrees) {
  return (relaxation + 5) *
         times_for(std::max(2.0, 0.2 * std::sqrt(static_cast<double>(degrees.edges()))));
}

double share_of(Count some, Count edges) {
  return std::min(kMostForbidden, static_cast<double>(some) / static_cast<double>(edges));
}

double relaxation_of(const Method& method, const Relaxation& times, bool paired) {
  if (!method.algorithm->trades()) return times.of_switching();
  if (method.trades != Trades::kBalanced) return times.of_pairs();
  const double relaxation = times.of_balanced();
  // The configuration model errs between hubs, which hub rounds reach first, unless they are heads.
  return paired && !times.degrees().has_arcs() ? std::max(0.6, relaxation - 0.8) : relaxation;
}

Rounds limited(double needed, const DegreeSequence& degrees, const Randomizer* engine = nullptr) {
  const auto wanted = static_cast<Count>(std::max(std::ceil(needed), 1.0));
  const Count most = std::max(kMostRounds, kMostRoundsTimesEdges / degrees.edges());
  return {static_cast<std::uint32_t>(std::min(wanted, most)), wanted > most ? wanted : 0, engine};
}

/// A start needs these, whatever the estimate says. Settling begins with a graph that is mixed.
Rounds with_least(Rounds rounds) {
  rounds.count = std::max(rounds.count, Rounds::kLeast);
  return rounds;
}

// The costs are nanoseconds for each edge and round, as measured on one machine. They are part of
// what a seed means.

double cost_of_global_switch(const DegreeSequence& degrees) {
  return has_bit_matrix(degrees.ranks_in_use(), degrees.edges()) ? 2.4 : 4.5;
}

Rounds fastest_for_arcs(const Relaxation& relaxation, bool paired, Rounds of_trades) {
  const DegreeSequence& degrees = relaxation.degrees();
  // Global switches can keep the parity of a permutation for ever. On four arcs they may make only
  // the three double swaps.
  if (degrees.max() <= 1 || degrees.edges() <= 4) return of_trades;
  const double shift = paired ? shift_of_collisions(degrees) : shift_of_any_start(degrees);
  const Rounds of_switches = with_least(
      limited(times_for(shift) * relaxation.of_global_switches(), degrees, &kGlobalSwitching));
  const bool is_faster = of_switches.count * cost_of_global_switch(degrees) < of_trades.count * 7.0;
  return is_faster && of_switches.wanted == 0 ? of_switches : of_trades;
}

Rounds fastest_in_memory(const Relaxation& relaxation, double times) {
  const DegreeSequence& degrees = relaxation.degrees();
  const Node nodes = degrees.connected();
  if (nodes <= 64) return limited(times * relaxation.of_bit_trades(), degrees, &kBitCurveball);

  const bool has_matrix = has_bit_matrix(nodes, degrees.edges());
  const double of_global_switches = relaxation.of_global_switches();
  Rounds fastest = limited(times * of_global_switches, degrees, &kGlobalSwitching);
  double least_cost = of_global_switches * cost_of_global_switch(degrees);
  // Trades can win only where global switches are slow, and estimating their time takes time too.
  if (least_cost < 4) return fastest;
  const auto consider = [&](const Randomizer& engine, double its_relaxation, double cost) {
    if (its_relaxation * cost >= least_cost) return;
    least_cost = its_relaxation * cost;
    fastest = limited(times * its_relaxation, degrees, &engine);
  };
  const double hubs = hubs_of(relaxation) / std::sqrt(static_cast<double>(degrees.edges()));
  consider(kHubCurveball, relaxation.of_hub_trades(), (has_matrix ? 9 : 14) + 6 * hubs);
  if (has_matrix) {
    consider(kBitCurveball, relaxation.of_bit_trades(),
             3.5 + nodes * (40 + nodes / 12.0) / static_cast<double>(degrees.edges()));
  }
  return fastest;
}

/// The rewirer deals both ends of the arcs into classes, and needs several heads and tails in each.
bool has_few_on_one_side(const DegreeSequence& degrees) {
  const Count fewer = std::min(degrees.connected(), degrees.in_degrees().connected());
  return degrees.edges() > kMostEdgesInCache && 256 * fewer * fewer < degrees.edges();
}

}  // namespace

NodeMap Method::ids_of_sample(const DegreeSequence& degrees, Buffer<Node> ids, Seed seed) const {
  if (shuffles_arcs()) shuffle_within_classes(degrees, ids, seed);
  return std::make_shared<Buffer<Node>>(std::move(ids));
}

// Beyond these limits, rewiring its loops and repeated edges costs more than the rounds that it
// saves.
bool Method::pairs_ends(const Relaxation& relaxation) const {
  const DegreeSequence& degrees = relaxation.degrees();
  if (start != Start::kAuto) return start == Start::kConfigurationModel;
  if (keeps_pairing) return degrees.edges() >= 2 && density_of(degrees) <= 0.5;
  if (degrees.has_arcs() && revision.pairs_only_wide_matrices() && has_few_on_one_side(degrees))
    return false;
  return degrees.edges() >= 2 && density_of(degrees) <= 0.25 &&
         relaxation.of_balanced() <= (degrees.has_arcs() ? 6 : 3);
}

Rounds Method::rounds_for(const Relaxation& relaxation, bool paired) const {
  const DegreeSequence& degrees = relaxation.degrees();
  if (rounds) return {*rounds};
  if (paired && keeps_pairing) return {};
  if (!can_change(degrees)) return {Rounds::kLeast};
  const bool minds_hubs = paired && revision.minds_hubs() && !degrees.has_arcs();
  const double shift = minds_hubs ? shift_of_pairing(degrees)
                       : paired   ? shift_of_collisions(degrees)
                                  : shift_of_any_start(degrees);
  const double time = relaxation_of(*this, relaxation, paired);
  const double of_blocks = has_blocks ? rounds_for_small_blocks(time, degrees) : 0;
  return with_least(limited(std::max(time * times_for(shift), of_blocks), degrees));
}

Rounds Method::rounds_in_memory(const Relaxation& relaxation, bool paired) const {
  const DegreeSequence& degrees = relaxation.degrees();
  if (!can_change(degrees)) return {Rounds::kLeast};
  if (degrees.has_arcs())
    return fastest_for_arcs(relaxation, paired, rounds_for(relaxation, paired));
  const double shift = paired ? shift_of_pairing(degrees) : shift_of_any_start(degrees);
  Rounds chosen = with_least(fastest_in_memory(relaxation, times_for(shift)));
  // The warning names a number for `--rounds`, which are balanced ones.
  if (chosen.wanted > 0)
    chosen.wanted = std::max(chosen.wanted, rounds_for(relaxation, false).wanted);
  return chosen;
}

Rounds Method::settling_in_memory(const Relaxation& relaxation, Count forbidden) {
  const double share = share_of(forbidden, relaxation.degrees().edges());
  const double times = times_for(shift_of_rewiring(relaxation.degrees(), share));
  return fastest_in_memory(relaxation, times / ((1 - share) * (1 - share)));
}

Settling Method::settling_for(const DegreeSequence& degrees, Count forbidden, bool restarts) const {
  if (!revision.settles() || rounds == 0U || keeps_pairing || forbidden == 0) return {};
  const double share = share_of(forbidden, degrees.edges());
  const double times =
      times_for(restarts ? shift_of_any_start(degrees) : shift_of_rewiring(degrees, share));
  if (times == 0) return {};
  const Relaxation relaxation(degrees);
  if (revision.chooses_engines() && !degrees.has_arcs()) {
    return global_settling(times, under_rule(relaxation.of_global_switches(), share), degrees);
  }
  const double wanted = times * relaxation.of_switching() / ((1 - share) * (1 - share));
  const double total = std::min(wanted, static_cast<double>(Settling::kMostRounds));
  const double passes = std::ceil(times / kTimesAPass);
  return {static_cast<unsigned>(passes), total / passes, total < wanted};
}

}  // namespace lfrgen
