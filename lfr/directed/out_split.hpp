#pragma once

#include "lfr/communities/assignment.hpp"

// Which out-arcs of a community's members stay inside it. `ends` has how many each could spend
// there.

namespace lfrgen {

/// Their sum, if none counts for more than `level`.
Count sum_up_to(std::span<const Degree> ends, Degree level = ~Degree{0});

/// The number of internal in-arcs for which no choice has tails, by Fulkerson's condition.
Count arcs_without_tails(std::span<const Member> members, std::span<const Degree> ends);

/// Lowers `ends` to internal out-degrees that have a graph with the in-degrees. They stay in
/// proportion as far as that allows. Returns false, and changes nothing, if arcs have no tails.
bool split_out_degrees(std::span<const Member> members, std::span<Degree> ends, Seed seed);

}  // namespace lfrgen
