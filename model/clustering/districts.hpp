#pragma once

#include "core/graph/memberships.hpp"

namespace lfrgen {

/// Deals the pairs of nodes to *districts* of consecutive communities. A pair that shares a
/// community belongs to the district of the lowest. Any other belongs to a district only if the
/// first communities of both nodes do. So districts can switch their edges side by side, and never
/// make the same.
class Districts {
 public:
  /// A district is closed once its members have `ends` edge ends.
  Districts(const Memberships& memberships, std::span<const Degree> degrees, Count ends);

  Index size() const { return static_cast<Index>(nodes_.size()); }
  /// Those whose first community is in the district.
  Node nodes_of(Index district) const { return nodes_[district]; }

  /// `size()` if the pair is in none. `memberships` may number the nodes in any way.
  Index district_of(const Memberships& memberships, Node a, Node b) const {
    if (const auto shared = memberships.first_shared(a, b)) return of_community_[*shared];
    const Index district = of_community_[memberships.of(a).front()];
    return district == of_community_[memberships.of(b).front()] ? district : size();
  }

 private:
  Buffer<Index> of_community_;
  Buffer<Node> nodes_;
};

}  // namespace lfrgen
