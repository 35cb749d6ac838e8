#pragma once

#include "core/graph/edge_set.hpp"
#include "core/storage/block_store.hpp"

namespace lfrgen {

/// A set of edges that grows within a share of the budget. The newest are in a hash table, and the
/// rest in one sorted run in scratch space, where finding one reads one block.
class SpillingEdgeSet {
 public:
  explicit SpillingEdgeSet(Context context);
  SpillingEdgeSet(const SpillingEdgeSet&) = delete;
  ~SpillingEdgeSet();

  /// The share in which so many edges stay in memory. The table is copied when it grows.
  static std::size_t memory_for(Count edges) { return EdgeSet::memory_for(edges) * 3 / 2; }

  bool has_spilled() const { return !run_.empty(); }
  /// Many threads may ask at once.
  bool contains(Edge edge) const {
    return newest_.contains(edge) || (has_spilled() && run_contains(edge));
  }
  /// An edge may be added again.
  void insert(Edge edge);

 private:
  bool run_contains(Edge edge) const;
  void spill();

  Count capacity_;
  EdgeSet newest_;
  mutable BlockStore store_;
  std::vector<Block> run_;
  /// The last edge of each block.
  std::vector<Edge> fences_;
};

}  // namespace lfrgen
