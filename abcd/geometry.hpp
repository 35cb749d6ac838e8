#pragma once

#include "abcd/abcd_laws.hpp"
#include "abcd/point_cloud.hpp"

namespace lfrgen {

/// Overlapping communities of points, which stand for nodes whose degrees are still open.
struct PointCommunities {
  /// Each community's first seat, and then the number of seats.
  Buffer<Node> offsets;
  /// By seat. The points of a primary community come before those that it has grown by.
  Buffer<Node> points;

  Community size() const { return static_cast<Community>(offsets.size() - 1); }
  std::span<Node> of(Community community) {
    return {points.data() + offsets[community], points.data() + offsets[community + 1]};
  }
};

/// In random order, each community takes the free point that is farthest from the corner, and the
/// free points nearest to that, up to its primary size. Then each grows to `mean_memberships` times
/// that size, by the points nearest to its centroid. The sizes add up to the cloud's.
PointCommunities overlapping_communities(const PointCloud& cloud, const CommunitySizes& primary,
                                         double mean_memberships, Seed seed,
                                         const Progress& progress);

}  // namespace lfrgen
