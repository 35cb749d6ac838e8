#include "model/given/cover.hpp"

#include <algorithm>

#include "core/graph/member_lists.hpp"
#include "core/support/error_text.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// The communities that have members.
Buffer<Community> in_order(const MemberLists& lists) {
  Buffer<Community> order;
  for (Community community = 0; community < lists.communities(); ++community) {
    if (!lists.of(community).empty()) order.push_back(community);
  }
  std::sort(order.begin(), order.end(), [&](Community one, Community other) {
    const std::span<const Node> a = lists.of(one);
    const std::span<const Node> b = lists.of(other);
    if (a.size() != b.size()) return a.size() < b.size();
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
  });
  return order;
}

}  // namespace

Cover::Cover(const Memberships& given, Community count) : offsets_(1, 0) {
  Buffer<Community> numbers(count);
  {
    const MemberLists lists(given);
    if (lists.members.size() > kMaxNodes)
      refuse("{} memberships are above the limit of {}", lists.members.size(), kMaxNodes);
    members_.reserve(lists.members.size());
    for (const Community community : in_order(lists)) {
      numbers[community] = static_cast<Community>(offsets_.size() - 1);
      members_.insert(members_.end(), lists.of(community).begin(), lists.of(community).end());
      offsets_.push_back(static_cast<Index>(members_.size()));
    }
  }
  offsets_.push_back(offsets_.back() + given.nodes());
  memberships_ = Memberships(given.nodes());
  std::vector<Community> own;
  for (Node node = 0; node < given.nodes(); ++node, own.clear()) {
    for (const Community community : given.of(node)) own.push_back(numbers[community]);
    memberships_.set(node, own);
    overlapping_ += own.size() > 1 ? 1 : 0;
    homeless_ += own.empty() ? 1 : 0;
  }
  seat_nodes();
}

void Cover::seat_nodes() {
  Buffer<Index> next = offsets_;
  seats_ = Memberships(nodes());
  std::vector<Index> own;
  for (Node node = 0; node < nodes(); ++node, own.clear()) {
    for (const Community community : memberships_.of(node)) own.push_back(next[community]++);
    seats_.set(node, own);
  }
}

std::size_t Cover::memory_for(const Memberships& given, Community count) {
  return 3 * given.memory() + 4 * sizeof(Index) * count;
}

std::size_t Cover::memory() const {
  return memberships_.memory() + seats_.memory() +
         sizeof(Index) * (offsets_.capacity() + members_.size());
}

Degrees Cover::by_node(const Degrees& by_place) const {
  const auto sums_of = [&](const Buffer<Degree>& degrees) {
    Buffer<Degree> sums(degrees.empty() ? 0 : nodes());
    parallel_ranges(sums.size(), 1U << 15, [&](std::size_t begin, std::size_t end) {
      for (auto node = static_cast<Node>(begin); node < end; ++node) {
        sums[node] = degrees[seats() + node];
        for (const Index seat : seats_of(node)) sums[node] += degrees[seat];
      }
    });
    return sums;
  };
  return {sums_of(by_place.in), sums_of(by_place.out)};
}

DegreeSequence copied(const DegreeSequence& degrees, Node copies, bool with_isolated) {
  const auto multiplied = [&](auto groups) {
    if (!with_isolated && degrees.isolated() > 0) groups.pop_back();
    for (auto& group : groups) group.count *= copies;
    return groups;
  };
  if (!degrees.has_arcs()) return DegreeSequence(multiplied(degrees.groups()));
  return DegreeSequence::of_arcs(
      multiplied(std::vector(degrees.classes().begin(), degrees.classes().end())), std::nullopt);
}

}  // namespace lfrgen
