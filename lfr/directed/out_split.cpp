#include "lfr/directed/out_split.hpp"

#include <algorithm>
#include <numeric>

#include "havel_hakimi/fulkerson.hpp"
#include "model/planted/community_layer.hpp"

namespace lfrgen {
namespace {

using Degrees = Buffer<Degree>;

/// `arcs` in proportion to `ends`, rounded systematically, with none above `level`. There is room.
Degrees in_proportion(std::span<const Degree> ends, Degree level, Count arcs, Random& random) {
  Count rest = arcs;
  Count weight = sum_up_to(ends);
  const auto share = [&](Degree each) { return __uint128_t{each} * rest; };
  // Those from `full` on get the level. Taking them out raises the shares of the others.
  Degree full = ~Degree{0};
  for (bool changed = true; changed;) {
    const Degree before = full;
    for (const Degree each : ends) {
      if (each < full && each > level && share(each) >= __uint128_t{level} * weight) full = each;
    }
    for (const Degree each : ends) {
      if (each < full || each >= before) continue;
      rest -= level;
      weight -= each;
    }
    changed = full < before;
  }
  Degrees out(ends.size(), 0);
  Count carry = random.below(weight);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (ends[i] >= full) {
      out[i] = level;
    } else if (ends[i] > 0) {
      const __uint128_t due = carry + share(ends[i]);
      out[i] = static_cast<Degree>(due / weight);
      carry = static_cast<Count>(due % weight);
    }
  }
  return out;
}

/// If any choice has a graph, this one does: as even as `ends` allow, and the odd arcs from the
/// members of least in-degree, since a member cannot be its own tail.
Degrees evenly(std::span<const Member> members, std::span<const Degree> ends, Count arcs) {
  Degree level = 0;
  for (Degree step = std::bit_floor(static_cast<Degree>(ends.size())); step > 0; step /= 2)
    level += sum_up_to(ends, level + step) <= arcs ? step : 0;
  Buffer<Node> order(ends.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Node a, Node b) { return members[a].internal < members[b].internal; });
  Degrees out(ends.size());
  Count odd = arcs - sum_up_to(ends, level);
  for (const Node i : order) {
    out[i] = std::min(ends[i], level + (odd > 0 ? 1 : 0));
    odd -= out[i] > level ? 1 : 0;
  }
  return out;
}

}  // namespace

Count sum_up_to(std::span<const Degree> ends, Degree level) {
  Count sum = 0;
  for (const Degree each : ends) sum += std::min(each, level);
  return sum;
}

// With the roles turned round, the inequalities ask for no more than upper bounds on the tails.
Count arcs_without_tails(std::span<const Member> members, std::span<const Degree> ends) {
  Buffer<Member> tails(members.size());
  Degrees in(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    tails[i] = {members[i].node, ends[i]};
    in[i] = members[i].internal;
  }
  Count excess = 0;
  for (const FulkersonCut& cut : fulkerson_cuts(ranked_members(tails, in).degrees))
    excess = std::max(excess, cut.excess());
  return excess;
}

bool split_out_degrees(std::span<const Member> members, std::span<Degree> ends, Seed seed) {
  Count arcs = 0;
  for (const Member member : members) arcs += member.internal;
  const auto take_if_it_fits = [&](const Degrees& out) {
    const bool fits = arcs_without_tails(members, out) == 0;
    if (fits) std::copy(out.begin(), out.end(), ends.begin());
    return fits;
  };
  Random random(seed);
  // Tails of nearly every member leave the graph little choice, and it would mix slowly.
  const auto others = static_cast<Degree>(ends.size()) - 1;
  const auto mean = static_cast<Degree>(divide_up(arcs, ends.size()));
  Degree level =
      std::min({others, others / 4 + 2 * mean, *std::max_element(ends.begin(), ends.end())});
  for (; level > 0 && sum_up_to(ends, level) >= arcs; level -= (level + 3) / 4) {
    if (take_if_it_fits(in_proportion(ends, level, arcs, random))) return true;
  }
  return take_if_it_fits(evenly(members, ends, arcs));
}

}  // namespace lfrgen
