#include "lfr/communities/assignment.hpp"

#include <cmath>

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"
#include "lfr/communities/community_sizes.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kGrain = 1U << 15;
constexpr Community kNone = ~Community{0};

}  // namespace

Assignment::Assignment(const LfrParameters& model, const NodeDegrees& degrees, CommunitySizes sizes,
                       Seed seed, const Progress& progress)
    : overlapping_(model, degrees, seed.split(0)),
      memberships_(model.memberships),
      sizes_(std::move(sizes)) {
  Buffer<Degree> by_node(degrees.nodes());
  parallel_ranges(by_node.size(), kGrain, [&](std::size_t begin, std::size_t end) {
    progress.check();
    for (auto node = static_cast<Node>(begin); node < end; ++node) by_node[node] = degrees[node];
  });
  round_degrees(model, by_node, seed.split(1));
  progress.check();
  const DegreeSequence demands = sort_members(by_node);
  release(by_node);
  adjustments_.sizes_refitted = fit_sizes(sizes_, demands, model);
  offsets_.assign(Count{communities()} + 1, 0);
  for (Community c = 0; c < communities(); ++c) offsets_[c + 1] = offsets_[c] + sizes_[c];
  LFRGEN_ASSERT(seats() == members_.size() && seats() == model.seats());
  place(seed.split(2), progress);
  list_overlaps();
}

// Systematic rounding: each node is rounded up with the right probability, and the sum is exact.
// A node's rounding follows from the one before, so their order must not be that of the ids.
void Assignment::round_degrees(const LfrParameters& model, const Buffer<Degree>& degrees,
                               Seed seed) {
  external_.resize(degrees.size());
  const Node most_internal = model.largest_community() - 1;
  const Node most_external = model.nodes() - model.smallest_community();
  double carry = Random(seed).unit();
  const Shuffle order(model.nodes(), seed.split(0));
  for (Node turn = 0; turn < degrees.size(); ++turn) {
    const Node node = model.revision().carries_in_random_order() ? order(turn) : turn;
    const Degree degree = degrees[node];
    const Mixing::Range range = model.mixing.rounded(degree);
    Degree external = range.low;
    if (range.high > range.low) {
      carry += model.mixing.target(degree) - range.low;
      const bool must = degree - range.low > most_internal && !overlaps(node);
      const Degree up = must || (carry >= 1 && range.high <= most_external) ? 1 : 0;
      external += up;
      carry -= up;
    }
    external_[node] = external;
    external_ends_ += external;
  }
  const double owed = std::floor(carry);
  wanted_external_ends_ =
      static_cast<Count>(std::max(0.0, static_cast<double>(external_ends_) + owed));
}

template <class Visit>
void Assignment::for_each_member(const Buffer<Degree>& degrees, Visit visit) const {
  for (Node node = 0; node < degrees.size(); ++node) {
    const Degree internal = degrees[node] - external_[node];
    if (!overlaps(node)) {
      visit(Member{node, internal});
      continue;
    }
    for (Node i = 0; i < memberships_; ++i) visit(Member{node, (internal + i) / memberships_});
  }
}

DegreeSequence Assignment::sort_members(const Buffer<Degree>& degrees) {
  ValueTable counts(*std::max_element(degrees.begin(), degrees.end()));
  for_each_member(degrees, [&](Member member) { ++counts[member.internal]; });
  DegreeSequence demands(counts.groups());
  members_ = demands.arrange<Member>([&](auto take) {
    for_each_member(degrees, [&](Member member) { take(member.internal, member); });
  });
  return demands;
}

// Giving member i a random free seat is a Fisher-Yates shuffle of the seats in which i draws from a
// prefix. Its swaps, applied to the members in reverse order, put each member in its seat in place.
void Assignment::place(Seed seed, const Progress& progress) {
  Random random(seed);
  Degree internal = kNoNode;
  Node eligible = 0;
  for (Node i = seats(); i-- > 0;) {
    progress.check_at(i);
    if (members_[i].internal != internal) eligible = seats_for(internal = members_[i].internal);
    if (eligible > i) std::swap(members_[i], members_[i + random.below(eligible - i)]);
  }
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
  if (!overlaps(node)) return 0;
  const auto list = joined_.begin() +
                    static_cast<std::ptrdiff_t>(Count{overlapping_.index_of(node)} * memberships_);
  return static_cast<std::size_t>(std::count(list, list + memberships_, community));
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
  const Count nodes = seats() - Count{overlapping_.size()} * (memberships_ - 1);
  Memberships result(nodes);
  parallel_ranges(communities(), divide_up(communities() * kGrain, seats()),
                  [&](std::size_t begin, std::size_t end) {
                    for (auto c = static_cast<Community>(begin); c < end; ++c) {
                      for (const Member member : members(c)) {
                        if (!overlaps(member.node)) result.set(member.node, c);
                      }
                    }
                  });
  for (Node i = 0; i < overlapping_.size(); ++i) {
    const Node node = overlapping_.at(i);
    result.set(node, joined(node));
  }
  release(joined_);
  return result;
}

}  // namespace lfrgen
