#pragma once

#include <memory>

#include "core/graph/edge.hpp"
#include "core/storage/context.hpp"
#include "core/support/buffer.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// Uniformly random points in a ball, numbered by falling distance from the corner (-1, ..., -1) of
/// the cube around it. Coordinates are whole numbers and ties go to the lower number, so a search
/// has one exact result, whatever the trees behind it look like.
class PointCloud {
 public:
  /// The ball's radius. A squared distance inside it fits 32 bits.
  static constexpr int kRadius = 32'700;
  using Coordinate = std::int16_t;
  /// Any place in the ball, with whole coordinates.
  using Place = std::vector<float>;

  PointCloud(Node points, Index dimension, Seed seed, const Progress& progress);
  PointCloud(const PointCloud&) = delete;
  ~PointCloud();

  /// At its peak, for each point.
  static std::size_t bytes_a_point(Index dimension) {
    return 2 * sizeof(Coordinate) * dimension + 12;
  }

  Node size() const { return size_; }
  std::span<const Coordinate> operator[](Node point) const {
    return {&coordinates_[std::size_t{point} * dimension_], dimension_};
  }
  /// The centroid of some points, rounded.
  Place centre_of(std::span<const Node> points) const;

  /// The points that a search may find: those from `first` on, whose label is `label`, or if it
  /// `is_excluded`, is not.
  struct Filter {
    std::span<const Index> labels;
    Index label;
    bool is_excluded;
    Node first = 0;
  };

  /// One thread's searches. It learns how far they usually reach.
  class Search {
   public:
    explicit Search(const PointCloud& cloud) : cloud_(cloud) {}
    /// Fills `out` with the points nearest to `place`, the nearest first. The filter passes enough.
    void run(const Place& place, const Filter& filter, std::span<Node> out);

   private:
    const PointCloud& cloud_;
    /// The squared reach of the last search, over that which the mean density suggests.
    double stretch_ = 1;
    Buffer<Word> found_;
  };

 private:
  struct Shell;

  Node size_;
  Index dimension_;
  Buffer<Coordinate> coordinates_;
  /// Stretches of the points, each with a tree of its own.
  std::vector<std::unique_ptr<Shell>> shells_;
};

}  // namespace lfrgen
