#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/memberships.hpp"
#include "core/storage/context.hpp"
#include "core/support/function_ref.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// A node's place in one community.
struct Member {
  Node node;
  Degree internal;
};

/// The members of many communities, side by side.
struct Seating {
  /// Each community's first seat, and then the number of seats.
  Buffer<Node> offsets;
  Buffer<Member> members;
  /// For arcs: each seat's out-degree. That of its member is the in-degree.
  Buffer<Degree> out{};

  std::size_t communities() const { return offsets.size() - 1; }
  std::span<const Member> of(std::size_t community) const {
    return {members.data() + offsets[community], members.data() + offsets[community + 1]};
  }
  std::span<Member> of(std::size_t community) {
    return {members.data() + offsets[community], members.data() + offsets[community + 1]};
  }
  /// Calls `visit` for each, from many threads.
  void for_each_community(FunctionRef<void(Community)> visit) const;
};

/// A community's internal degrees.
std::vector<ValueGroup> profile_of(std::span<const Member> members);

/// Gives each member a uniformly chosen free seat among the first `eligible_for(demand)`. The
/// members come in the order of their falling `demands`, and end in the order of their seats. One
/// for which no such seat is left takes the first free one.
void seat_at_random(std::span<Member> members, const SortedValues& demands,
                    FunctionRef<Node(Degree)> eligible_for, Seed seed, const Progress& progress);

}  // namespace lfrgen
