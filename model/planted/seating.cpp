#include "model/planted/seating.hpp"

#include "core/support/opaque.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// Below this, a profile is counted on the stack. Tiny communities ask for one at every move.
constexpr Degree kSmallDegrees = 256;

}  // namespace

void Seating::for_each_community(FunctionRef<void(Community)> visit) const {
  const std::size_t grain =
      divide_up(communities() << 15, std::max<std::size_t>(members.size(), 1));
  parallel_ranges(
      communities(), std::max<std::size_t>(grain, 1), [&](std::size_t begin, std::size_t end) {
        for (auto community = static_cast<Community>(begin); community < end; ++community)
          visit(community);
      });
}

std::vector<ValueGroup> profile_of(std::span<const Member> members) {
  Degree largest = 0;
  for (const Member member : members) largest = std::max(largest, member.internal);
  if (largest >= kSmallDegrees) {
    ValueTable counts(largest);
    for (const Member member : members) ++counts[member.internal];
    return counts.groups();
  }
  std::array<Index, kSmallDegrees> counts;
  std::fill_n(counts.begin(), largest + 1, 0);
  for (const Member member : members) ++counts[member.internal];
  std::array<ValueGroup, kSmallDegrees> all;
  std::size_t size = 0;
  for (Degree degree = largest + 1; degree-- > 0; size += counts[degree] > 0 ? 1 : 0)
    all[size] = {degree, counts[degree]};
  std::vector<ValueGroup> groups;
  groups.reserve(size + 1);  // A move may add one.
  groups.assign(all.begin(), all.begin() + size);
  return groups;
}

// Giving member i a random free seat is a Fisher-Yates shuffle of the seats in which i draws from a
// prefix. Its swaps, applied to the members in reverse order, put each member in its seat in place.
void seat_at_random(std::span<Member> members, const SortedValues& demands,
                    FunctionRef<Node(Degree)> eligible_for, Seed seed, const Progress& progress) {
  constexpr Node kAtOnce = 256;
  std::array<Node, kAtOnce> drawn;
  Random random(seed);
  Node end = demands.size();
  for (auto group = demands.groups().rbegin(); group != demands.groups().rend(); ++group) {
    const Node eligible = eligible_for(group->value);
    const Node begin = end - group->count;
    // The seats are asked for before any is swapped, so that their misses overlap.
    for (Node next = std::min(std::exchange(end, begin), eligible); next > begin;) {
      progress.check();
      const Node count = std::min(kAtOnce, next - begin);
      for (Node i = 0; i < count; ++i) {
        const Node seat = next - 1 - i;
        prefetch_to_write(&members[drawn[i] = seat + random.below(eligible - seat)]);
      }
      for (Node i = 0; i < count; ++i) std::swap(members[--next], members[drawn[i]]);
    }
  }
}

}  // namespace lfrgen
