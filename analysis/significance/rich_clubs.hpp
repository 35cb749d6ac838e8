#pragma once

#include "analysis/significance/statistic.hpp"

namespace lfrgen {

/// The *club* of a degree k is the nodes of a larger degree. These are the clubs of 0 and of each
/// degree that occurs, by increasing k, as long as they have two nodes.
class RichClubs {
 public:
  explicit RichClubs(const FixedParts& fixed);
  static std::size_t memory_for(const FixedParts& fixed);
  /// The k of each.
  static std::vector<Point> points(const FixedParts& fixed);

  Node size_of(std::size_t club) const { return clubs_[club].count; }
  // These have a sum for each club, over the edges that have both ends in it.
  std::vector<Count> edges_in(EdgeList& edges) const;
  std::vector<Weight> weight_in(WeightedEdges graph, const Progress& progress) const;

 private:
  Index smallest_with(Edge edge) const {
    return smallest_with_[std::min(degrees_[first(edge)], degrees_[second(edge)])];
  }

  std::span<const Degree> degrees_;
  /// Each one's k and size.
  std::vector<ValueGroup> clubs_;
  /// By degree: the last club that has such nodes.
  Buffer<Index> smallest_with_;
};

}  // namespace lfrgen
