#pragma once

#include "core/graph/edge.hpp"
#include "core/storage/context.hpp"
#include "core/support/buffer.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// Uniformly random points in a ball, with whole coordinates. They are numbered along a Z curve, so
/// points that are near each other mostly have near numbers.
class PointCloud {
 public:
  /// The ball's radius. A squared distance inside it fits 32 bits.
  static constexpr int kRadius = 32'700;
  using Coordinate = std::int16_t;
  /// Any place in the ball.
  using Place = std::vector<std::int32_t>;

  PointCloud(Node points, Index dimension, Seed seed, const Progress& progress);

  /// At the peak, for each point, with a `PointIndex` and the result of `farthest_first`.
  static std::size_t bytes_a_point(Index dimension) {
    return 2 * sizeof(Coordinate) * dimension + 28;
  }

  Node size() const { return region_ends_.back(); }
  Index dimension() const { return dimension_; }
  std::span<const Coordinate> operator[](Node point) const {
    return {&coordinates_[std::size_t{point} * dimension_], dimension_};
  }
  /// The ball is cut into a few boxes. These are the numbers at which their points end.
  std::span<const Node> region_ends() const { return region_ends_; }

  /// The centroid of some points, rounded.
  Place centre_of(std::span<const Node> points) const;
  /// The points by falling distance from the corner (-1, ..., -1) of the cube around the ball.
  Buffer<Node> farthest_first() const;

 private:
  Index dimension_;
  Buffer<Coordinate> coordinates_;
  std::vector<Node> region_ends_;
};

}  // namespace lfrgen
