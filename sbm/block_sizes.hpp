#pragma once

#include "core/graph/graph_kind.hpp"
#include "core/graph/memberships.hpp"
#include "core/support/function_ref.hpp"

namespace lfrgen {

/// Blocks of consecutive nodes: the first has the nodes from 0, and each other goes on from there.
class BlockSizes {
 public:
  BlockSizes(Community count, FunctionRef<Node(Community)> size_of);
  /// Sizes that differ by at most one, the larger first.
  static BlockSizes equal(Node nodes, Community count);

  Community count() const { return static_cast<Community>(firsts_.size() - 1); }
  Node nodes() const { return firsts_.back(); }
  /// It also takes `count()`.
  Node first(Community block) const { return firsts_[block]; }
  Node operator[](Community block) const { return firsts_[block + 1] - firsts_[block]; }
  Community block_of(Node node) const {
    return static_cast<Community>(std::upper_bound(firsts_.begin(), firsts_.end(), node) -
                                  firsts_.begin() - 1);
  }
  Node smallest() const { return smallest_; }
  Node largest() const { return largest_; }
  bool are_equal() const { return largest_ - smallest_ <= 1; }

  /// The most edges, or arcs, that can lead from one block to another or to the same.
  Count pairs(Community from, Community to, GraphKind kind) const;
  Memberships memberships() const;
  /// Calls `visit` for each block, from many threads.
  void for_each(FunctionRef<void(Community)> visit) const;

 private:
  Buffer<Node> firsts_{0};
  Node smallest_ = kNoNode;
  Node largest_ = 0;
};

}  // namespace lfrgen
