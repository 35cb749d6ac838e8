#pragma once

#include <numeric>

#include "core/graph/memberships.hpp"

namespace lfrgen {

/// The members of each community up to the last that has any, side by side and in increasing order.
struct MemberLists {
  // An offset is counted two places on, and has moved to its own when all members are dealt.
  explicit MemberLists(const Memberships& memberships) : offsets(2, 0) {
    for (Node node = 0; node < memberships.nodes(); ++node) {
      for (const Community community : memberships.of(node)) {
        if (community + 2 >= offsets.size()) offsets.resize(Count{community} + 3, 0);
        ++offsets[community + 2];
      }
    }
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    members.resize(offsets.back());
    for (Node node = 0; node < memberships.nodes(); ++node) {
      for (const Community community : memberships.of(node))
        members[offsets[community + 1]++] = node;
    }
    offsets.pop_back();
  }

  Community communities() const { return static_cast<Community>(offsets.size() - 1); }
  std::span<const Node> of(Community community) const {
    return {members.data() + offsets[community], members.data() + offsets[community + 1]};
  }

  /// Each community's first seat, and then the number of seats. At most 2^31 nodes have one seat,
  /// and the others at most 2^31 together.
  Buffer<Index> offsets;
  Buffer<Node> members;
};

}  // namespace lfrgen
