#include "lfr/communities/assignment.hpp"

#include <cmath>

#include "core/graph/counting_sort.hpp"
#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "lfr/communities/community_sizes.hpp"
#include "lfr/communities/rounding.hpp"

namespace lfrgen {
namespace {

/// The branches of an assignment's seed.
enum Branch : Count { kOverlap, kRounding, kPlaces };

constexpr std::size_t kGrain = 1U << 15;
constexpr Community kNone = ~Community{0};

}  // namespace

Assignment::Assignment(const Planting& model, const NodeDegrees& degrees, CommunitySizes sizes,
                       Seed seed, const Progress& progress)
    : nodes_(model.nodes()),
      overlapping_(model, degrees, seed.split(kOverlap)),
      memberships_(model.overlap.memberships),
      sizes_(std::move(sizes)) {
  Buffer<Degree> by_node(degrees.nodes());
  parallel_ranges(by_node.size(), kGrain, [&](std::size_t begin, std::size_t end) {
    progress.check();
    for (auto node = static_cast<Node>(begin); node < end; ++node) by_node[node] = degrees[node];
  });
  ExternalDegrees rounded = round_degrees(model, by_node, overlapping_, seed.split(kRounding));
  external_ = std::move(rounded.by_node);
  external_ends_ = rounded.ends;
  wanted_external_ends_ = rounded.wanted_ends;
  progress.check();
  const DegreeSequence demands = sort_members(by_node, degrees.sorted().max());
  release(by_node);
  adjustments_.sizes_refitted = fit_sizes(sizes_, demands, model);
  offsets_.assign(Count{communities()} + 1, 0);
  for (Community c = 0; c < communities(); ++c) offsets_[c + 1] = offsets_[c] + sizes_[c];
  LFRGEN_ASSERT(seats() == members_.size() && seats() == model.seats());
  const auto eligible = [&](Degree demand) {
    const double wanted = demand * model.placement.elbow_room;
    return seats_for(static_cast<Degree>(std::min<double>(wanted, kMaxNodes)));
  };
  seat_at_random(members_, demands, eligible, seed.split(kPlaces), progress);
  list_overlaps();
}

DegreeSequence Assignment::sort_members(const Buffer<Degree>& degrees, Degree largest) {
  const auto members_of = [&](Node node, auto take) {
    const Degree internal = degrees[node] - external_[node];
    if (is_outlier(node)) return;
    if (!overlaps(node)) return take(internal, Member{node, internal});
    for (Node i = 0; i < memberships_; ++i) {
      const Degree part = (internal + i) / memberships_;
      take(part, Member{node, part});
    }
  };
  Ranked<Member> ranked =
      counting_sort<Member>(static_cast<Node>(degrees.size()), largest, members_of);
  members_ = std::move(ranked.items);
  return DegreeSequence(std::move(ranked.values));
}

void Assignment::list_overlaps() {
  if (overlapping_.size() == 0) return;
  joined_.assign(Count{overlapping_.size()} * memberships_, kNone);
  for (Community c = 0; c < communities(); ++c) {
    for (const Member member : members(c)) {
      const std::span<Community> list = joined(member.node);
      if (!list.empty())
        *std::partition_point(list.begin(), list.end(), [](Community x) { return x != kNone; }) = c;
    }
  }
}

std::span<Community> Assignment::joined(Node node) {
  if (!overlaps(node)) return {};
  return {&joined_[Count{overlapping_.index_of(node)} * memberships_], memberships_};
}

Community Assignment::community_of(Node seat) const {
  return static_cast<Community>(std::upper_bound(offsets_.begin(), offsets_.end(), seat) -
                                offsets_.begin() - 1);
}

Node Assignment::seats_for(Degree internal) const {
  return *std::partition_point(offsets_.begin(), offsets_.end() - 1, [&](const Node& offset) {
    return (&offset)[1] - offset > internal;
  });
}

std::size_t Assignment::times_in(Node node, Community community) const {
  const std::span<const Community> list = joined(node);
  return static_cast<std::size_t>(std::count(list.begin(), list.end(), community));
}

Degree Assignment::share_of(Degree ends, Node node, Community community) const {
  const std::span<const Community> list = joined(node);
  if (list.empty()) return ends;
  const auto index =
      static_cast<Node>(std::find(list.begin(), list.end(), community) - list.begin());
  return (ends + index) / memberships_;
}

std::vector<Community> Assignment::communities_where(FunctionRef<bool(Community)> test) const {
  std::vector<char> found(communities());
  parallel_ranges(communities(), divide_up(communities() * kGrain, seats()),
                  [&](std::size_t begin, std::size_t end) {
                    for (auto c = static_cast<Community>(begin); c < end; ++c)
                      found[c] = test(c) ? 1 : 0;
                  });
  std::vector<Community> list;
  for (Community c = 0; c < communities(); ++c) {
    if (found[c] != 0) list.push_back(c);
  }
  return list;
}

void Assignment::exchange(Node seat, Node other) {
  const auto move = [&](Node from, Node to) {
    const std::span<Community> list = joined(members_[from].node);
    if (!list.empty()) *std::find(list.begin(), list.end(), community_of(from)) = community_of(to);
  };
  move(seat, other);
  move(other, seat);
  std::swap(members_[seat], members_[other]);
  adjustments_.exchanged_members += 2;
}

void Assignment::externalise(Node seat, int ends) {
  members_[seat].internal -= static_cast<Degree>(ends);
  external_[members_[seat].node] += static_cast<Degree>(ends);
  external_ends_ += static_cast<Count>(ends);
}

Memberships Assignment::take_memberships() {
  Memberships result(nodes_);
  parallel_ranges(communities(), divide_up(communities() * kGrain, seats()),
                  [&](std::size_t begin, std::size_t end) {
                    for (auto c = static_cast<Community>(begin); c < end; ++c) {
                      for (const Member member : members(c)) {
                        if (!overlaps(member.node)) result.set(member.node, c);
                      }
                    }
                  });
  if (overlapping_.size() == 0) return result;
  for (Node node = 0; node < nodes_; ++node) {
    if (overlaps(node)) result.set(node, joined(node));
  }
  // The signatures take their memory.
  release(joined_);
  overlapping_ = {};
  result.sign();
  return result;
}

}  // namespace lfrgen
