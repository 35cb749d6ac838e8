#pragma once

#include <memory>

#include "abcd/point_cloud.hpp"

namespace lfrgen {

/// The points that count: those that have this label, or if it `is_excluded`, another.
struct PointFilter {
  bool operator()(Node point) const { return (labels[point] == label) != is_excluded; }

  std::span<const Index> labels;
  Index label;
  bool is_excluded;
};

/// Finds nearest neighbours among some points of a cloud. Distances are whole numbers and ties go
/// to the point of lower number, so a search has one exact result, whatever the trees look like.
class PointIndex {
 public:
  /// For the points that pass the filter now.
  PointIndex(const PointCloud& cloud, PointFilter filter, const Progress& progress);
  PointIndex(const PointIndex&) = delete;
  ~PointIndex();

  /// One thread's searches. It learns how far they usually reach.
  class Search {
   public:
    /// Fills `out` with the points nearest to `place`, the nearest first. The filter passes enough.
    void run(const PointIndex& index, const PointCloud::Place& place, PointFilter filter,
             std::span<Node> out);

   private:
    /// The squared reach of the last searches, over that which the mean density suggests.
    double stretch_ = 1;
    Buffer<Word> found_;
  };

 private:
  struct Region;

  Node cloud_size_;
  /// Each has a tree of its own, so that the trees are built side by side.
  std::vector<std::unique_ptr<Region>> regions_;
};

}  // namespace lfrgen
