#pragma once

#include "model/planted/planting.hpp"

namespace lfrgen {

/// The nodes that are in several communities: the hubs that must be, and a random choice of the
/// others. Each has an index below `size()`. Only the hubs take memory.
class OverlappingNodes {
 public:
  OverlappingNodes(const Planting& model, const NodeDegrees& degrees, Seed seed);

  Node size() const { return size_; }
  bool contains(Node node) const { return size_ > 0 && index_of(node) < size_; }
  Node index_of(Node node) const { return exchanged(order_(node)); }
  Node at(Node index) const { return order_.inverse(exchanged(index)); }

 private:
  Node exchanged(Node place) const;

  Node size_;
  /// Those that it puts first overlap, but for the exchanges.
  Shuffle order_;
  /// Pairs of places in that order, sorted, and each in both directions.
  Buffer<Word> exchanges_;
};

}  // namespace lfrgen
