#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "graph/buffer.hpp"
#include "graph/edge.hpp"

namespace lfrgen {

/// `count` nodes of one degree.
struct DegreeGroup {
  Degree degree;
  Node count;
  bool operator==(const DegreeGroup&) const = default;
};

/// A number for each degree, at first 0: an array up to about `largest`, and a tree beyond.
class DegreeTable {
 public:
  explicit DegreeTable(Degree largest = 0)
      : small_(std::min<Count>(Count{largest} + 1, 1U << 16), 0) {}
  Node& operator[](Degree degree) {
    return degree < small_.size() ? small_[degree] : large_[degree];
  }
  /// The numbers as counts, by decreasing degree.
  std::vector<DegreeGroup> groups() const;

 private:
  std::vector<Node> small_;
  std::map<Degree, Node, std::greater<>> large_;
};

/// Degrees in decreasing order, stored as groups of equal degree. Realisation and randomisation
/// call a node by its *rank* in this order. Nodes of degree 0 have the last ranks.
class DegreeSequence {
 public:
  DegreeSequence() = default;
  /// `groups` have distinct degrees, in decreasing order.
  explicit DegreeSequence(std::span<const DegreeGroup> groups) { assign(groups); }
  void assign(std::span<const DegreeGroup> groups);

  /// The sorted form of degrees that are given node by node.
  static DegreeSequence of(std::span<const Degree> degrees);

  const std::vector<DegreeGroup>& groups() const { return groups_; }
  Node nodes() const { return first_rank_.back(); }
  /// The number of nodes that have an edge.
  Node connected() const { return connected_; }
  Count ends() const { return ends_; }
  Count edges() const { return ends_ / 2; }
  Degree max() const { return groups_.empty() ? 0 : groups_.front().degree; }
  Degree min() const { return groups_.empty() ? 0 : groups_.back().degree; }

  Degree operator[](Node rank) const {
    std::uint32_t group = cells_[rank >> cell_shift_];
    if (rank >= first_rank_[group + 1]) group = search(rank);
    return groups_[group].degree;
  }

  /// For degrees given node by node, of which this is the sorted form: each rank's node. Equal
  /// degrees keep their order.
  Buffer<Node> nodes_by_rank(std::span<const Degree> degrees) const;

 private:
  std::uint32_t search(Node rank) const;

  std::vector<DegreeGroup> groups_;
  std::vector<Node> first_rank_{0};
  /// The group of the first rank in each of many equal cells.
  std::vector<std::uint32_t> cells_;
  unsigned cell_shift_ = 0;
  Node connected_ = 0;
  Count ends_ = 0;
};

/// The inverse of a permutation.
Buffer<Node> inverted(std::span<const Node> permutation);

}  // namespace lfrgen
