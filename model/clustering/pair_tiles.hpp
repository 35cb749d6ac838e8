#pragma once

#include "core/graph/memberships.hpp"

namespace lfrgen {

/// Deals the pairs of nodes to *tiles* of consecutive communities. A pair that shares a community
/// belongs to the tile of the lowest. Any other belongs to a tile only if the first communities of
/// both nodes do. So tiles can switch their edges side by side, and never make the same.
class PairTiles {
 public:
  /// A tile is closed once its members have `ends` edge ends.
  PairTiles(const Memberships& memberships, std::span<const Degree> degrees, Count ends);

  Index size() const { return static_cast<Index>(nodes_.size()); }
  /// Those whose first community is in the tile.
  Node nodes_of(Index tile) const { return nodes_[tile]; }

  /// `size()` if the pair is in none. `memberships` may number the nodes in any way.
  Index tile_of(const Memberships& memberships, Node a, Node b) const {
    if (const auto shared = memberships.first_shared(a, b)) return of_community_[*shared];
    const Index tile = of_community_[memberships.of(a).front()];
    return tile == of_community_[memberships.of(b).front()] ? tile : size();
  }

 private:
  Buffer<Index> of_community_;
  Buffer<Node> nodes_;
};

}  // namespace lfrgen
