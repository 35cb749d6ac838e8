#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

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
    const std::uint32_t cell = cells_[rank >> cell_shift_];
    return cell < kMixed ? cell : search(rank, cell - kMixed);
  }

  /// For degrees given node by node, of which this is the sorted form: each rank's node. Equal
  /// degrees keep their order.
  Buffer<Node> nodes_by_rank(std::span<const Degree> degrees) const;

 private:
  static constexpr std::uint32_t kMixed = 1U << 31;

  Degree search(Node rank, std::uint32_t first_group) const;

  std::vector<DegreeGroup> groups_;
  std::vector<Node> first_rank_{0};
  /// For each of many equal cells of ranks: their one degree, or kMixed and the first one's group.
  std::vector<std::uint32_t> cells_;
  unsigned cell_shift_ = 0;
  Node connected_ = 0;
  Count ends_ = 0;
};

/// The inverse of a permutation.
Buffer<Node> inverted(std::span<const Node> permutation);

}  // namespace lfrgen
