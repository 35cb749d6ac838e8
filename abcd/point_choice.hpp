#pragma once

#include "abcd/geometry.hpp"

namespace lfrgen {

/// Which node stands at which point of overlapping communities.
struct PointChoice {
  Buffer<Node> node_at;
  /// Pearson's, of the nodes' degrees and their numbers of communities, if both vary.
  std::optional<double> correlation;
};

/// A point in m communities admits a node if m times the smallest of them can hold the share
/// `inside` of its neighbours. In order of falling degree, the `members` take an admitted point
/// with a probability in proportion to m^α. The α is the one that comes nearest to the degree
/// correlation of the laws. Throws BadDraw.
PointChoice choose_points(const AbcdLaws& laws, RankedNodes members, PointCommunities& communities,
                          double inside, Seed seed, const Progress& progress);

}  // namespace lfrgen
