#include "lfr/communities/moves.hpp"

namespace lfrgen {
namespace {

constexpr Node kLargeCommunity = 1024;

/// Changes one degree of a profile.
void replace_degree(std::vector<ValueGroup>& groups, Degree from, Degree to) {
  const auto find = [&](Degree degree) {
    return std::partition_point(groups.begin(), groups.end(),
                                [&](ValueGroup group) { return group.value > degree; });
  };
  if (const auto old = find(from); --old->count == 0) groups.erase(old);
  auto place = find(to);
  if (place == groups.end() || place->value != to) place = groups.insert(place, {to, 0});
  ++place->count;
}

}  // namespace

Moves::Moves(Assignment& assignment, const Planting& model, const NodeDegrees& degrees,
             const Progress& progress)
    : assignment_(assignment),
      mixing_(model.mixing),
      is_directed_(model.is_directed()),
      connection_(model.connection),
      needs_exits_(connection_.connected && model.mixing.mu > 0 && assignment.communities() > 1),
      degrees_(degrees),
      progress_(progress) {
  renew_budget();
}

void Moves::renew_budget() { budget_ = work_ + 1'000'000 + 1000 * Count{assignment_.seats()}; }

bool Moves::may_go_on() {
  progress_.check_at(++steps_);
  work_ += 8;
  return work_ < budget_;
}

bool Moves::search(FunctionRef<bool()> done, FunctionRef<bool()> move) {
  while (!done()) {
    int failures = 0;
    while (!move()) {
      if (++failures == kPatience || !may_go_on()) return false;
    }
    if (!may_go_on()) return done();
  }
  return true;
}

ErdosGallai Moves::worst_of(std::span<const ValueGroup> groups) const {
  if (!is_directed_) return worst_inequality(groups);
  Count size = 0;
  for (const ValueGroup group : groups) size += group.count;
  ErdosGallai worst;
  for (const ValueGroup group : groups) {
    if (group.value < size) break;
    worst.nodes += group.count;
    worst.needed += Count{group.value} * group.count;
  }
  worst.available = worst.nodes * (size - 1);
  return worst;
}

// Any degrees that pass these tests and have a graph, have one with that cut (Edmonds). In-degrees
// of 1 are more than enough arcs.
Count Moves::lack_of(std::span<const ValueGroup> groups) const {
  if (!connection_.is_wanted()) return 0;
  Count size = 0;
  for (const ValueGroup group : groups) size += group.count;
  const Degree cut = connection_.cut_for(size);
  Count ends = 0;
  Count raised = 0;
  for (const ValueGroup group : groups) {
    ends += Count{group.value} * group.count;
    raised += Count{std::max(group.value, cut)} * group.count;
  }
  return (is_directed_ ? raised : std::max(raised, 2 * (size - 1))) - ends;
}

bool Moves::has_exit(Community community, Node except) const {
  for (Node seat = assignment_.first_seat(community); seat < assignment_.first_seat(community + 1);
       ++seat) {
    if (seat != except && assignment_.external(assignment_.member(seat).node) > 0) return true;
  }
  return false;
}

/// If the node `coming` took the seat.
bool Moves::takes_last_exit(Node seat, Node coming) const {
  return keeps_exits_ && assignment_.external(coming) == 0 &&
         assignment_.external(assignment_.member(seat).node) > 0 &&
         !has_exit(assignment_.community_of(seat), seat);
}

std::vector<ValueGroup> Moves::profile(Community community) {
  if (const auto known = profiles_.find(community); known != profiles_.end()) {
    work_ += known->second.size();
    return known->second;
  }
  work_ += assignment_.sizes()[community];
  if (community == repaired_) return of_repaired_;
  std::vector<ValueGroup> groups = profile_of(assignment_.members(community));
  keep(community, groups);
  return groups;
}

void Moves::keep(Community community, std::vector<ValueGroup> groups) {
  if (assignment_.sizes()[community] >= kLargeCommunity) {
    profiles_[community] = std::move(groups);
  } else if (community == repaired_) {
    of_repaired_ = std::move(groups);
  }
}

ErdosGallai Moves::worst(Community community) {
  std::vector<ValueGroup> groups = profile(community);
  const ErdosGallai worst = worst_of(groups);
  if (assignment_.sizes()[community] < kLargeCommunity) {
    repaired_ = community;
    of_repaired_ = std::move(groups);
  }
  return worst;
}

bool Moves::is_odd(Community community) {
  Degree parity = 0;
  for (const ValueGroup group : profile(community)) parity ^= group.value & group.count;
  return parity % 2 == 1;
}

bool Moves::exchange(Node seat, Node other, bool if_no_worse) {
  const Community here = assignment_.community_of(seat);
  const Community there = assignment_.community_of(other);
  const Member leaving = assignment_.member(seat);
  const Member coming = assignment_.member(other);
  if (here == there || leaving.internal >= assignment_.sizes()[there] ||
      coming.internal >= assignment_.sizes()[here] ||
      assignment_.times_in(leaving.node, there) > 0 ||
      assignment_.times_in(coming.node, here) > 0 || takes_last_exit(seat, coming.node) ||
      takes_last_exit(other, leaving.node)) {
    return false;
  }
  std::vector<ValueGroup> ours = profile(here);
  std::vector<ValueGroup> theirs = profile(there);
  const Count before = excess_of(ours) + excess_of(theirs);
  const Count our_lack = lack_of(ours);
  const Count their_lack = lack_of(theirs);
  replace_degree(ours, leaving.internal, coming.internal);
  replace_degree(theirs, coming.internal, leaving.internal);
  const Count after = excess_of(ours) + excess_of(theirs);
  if (after > before || lack_of(ours) > our_lack || lack_of(theirs) > their_lack) return false;
  if (after == before && lack_of(ours) + lack_of(theirs) == our_lack + their_lack && !if_no_worse)
    return false;
  assignment_.exchange(seat, other);
  keep(here, std::move(ours));
  keep(there, std::move(theirs));
  return true;
}

bool Moves::flip(Node seat, int ends, Range range, std::optional<Count> most_excess) {
  const Member member = assignment_.member(seat);
  const Degree degree = degrees_[member.node];
  const Mixing::Range allowed = range == Range::kRounded ? mixing_.rounded(member.node, degree)
                                                         : mixing_.tolerated(member.node, degree);
  if (ends > 0 && member.internal == 0) return false;
  if (!allowed.holds(assignment_.external(member.node) + static_cast<Degree>(ends))) return false;
  const Community community = assignment_.community_of(seat);
  if (ends > 0 &&
      assignment_.external(member.node) >= degrees_.nodes() - assignment_.sizes()[community])
    return false;
  if (ends < 0 && keeps_exits_ && assignment_.external(member.node) == 1 &&
      (assignment_.overlaps(member.node) || !has_exit(community, seat)))
    return false;
  std::vector<ValueGroup> groups = profile(community);
  const Count lack = lack_of(groups);
  const Count limit = most_excess ? *most_excess : excess_of(groups);
  replace_degree(groups, member.internal, member.internal - static_cast<Degree>(ends));
  if (excess_of(groups) > limit || lack_of(groups) > lack) return false;
  shift(seat, ends);
  ++assignment_.adjustments().flipped_roundings;
  return true;
}

void Moves::undo_flip(Node seat, int ends) {
  shift(seat, -ends);
  --assignment_.adjustments().flipped_roundings;
}

void Moves::externalise(Node seat, Degree ends) {
  shift(seat, static_cast<int>(ends));
  assignment_.adjustments().externalised_ends += ends;
}

void Moves::shift(Node seat, int ends) {
  const Degree before = assignment_.member(seat).internal;
  assignment_.externalise(seat, ends);
  const Community community = assignment_.community_of(seat);
  if (const auto known = profiles_.find(community); known != profiles_.end()) {
    replace_degree(known->second, before, assignment_.member(seat).internal);
  } else if (community == repaired_) {
    replace_degree(of_repaired_, before, assignment_.member(seat).internal);
  }
}

}  // namespace lfrgen
