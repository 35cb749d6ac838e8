#pragma once

#include "model/planted/planting.hpp"

namespace lfrgen {

/// The nodes that are in several communities: the hubs that must be, and a random choice of the
/// others. Each has an index below `size()`. It also chooses the outliers among the rest. If there
/// are any of either, every node takes four bytes.
class OverlappingNodes {
 public:
  /// None.
  OverlappingNodes() = default;
  OverlappingNodes(const Planting& model, const NodeDegrees& degrees, Seed seed);

  Node size() const { return size_; }
  bool contains(Node node) const { return size_ > 0 && index_of(node) < size_; }
  bool has_outliers() const { return first_outlier_ != kNoNode; }
  bool is_outlier(Node node) const { return has_outliers() && places_[node] >= first_outlier_; }
  Node index_of(Node node) const { return places_[node]; }

 private:
  void bring_hubs_forward(const Planting& model, const NodeDegrees& degrees, const Shuffle& order);
  /// Replaces the nodes that cannot have `cut` edges in each of their communities. Returns whether
  /// there were enough others.
  bool put_light_nodes_back(const Planting& model, const NodeDegrees& degrees, Degree cut);

  Node size_ = 0;
  Node first_outlier_ = kNoNode;
  /// Each node's place in a random order. The first nodes in it overlap, and the last are outliers.
  Buffer<Node> places_;
};

}  // namespace lfrgen
