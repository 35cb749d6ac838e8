#pragma once

#include <map>
#include <span>
#include <vector>

#include "core/graph/edge.hpp"

namespace lfrgen {

/// How often each size occurs among some sets of nodes. Sets that are disjoint and have n nodes
/// together have fewer than √(2n) distinct sizes.
class SizeCounts {
 public:
  struct Entry {
    Count size;
    Count sets;
  };

  SizeCounts() = default;
  explicit SizeCounts(std::span<const Node> sizes) {
    for (const Node size : sizes) add(size);
  }

  void add(Node size) { ++(size < small_.size() ? small_[size] : large_[size]); }

  /// In increasing order, without the empty sets.
  std::vector<Entry> entries() const {
    std::vector<Entry> all;
    for (Count size = 1; size < small_.size(); ++size) {
      if (small_[size] > 0) all.push_back({size, small_[size]});
    }
    for (const auto& [size, sets] : large_) all.push_back({size, sets});
    return all;
  }

 private:
  std::vector<Count> small_ = std::vector<Count>(4096);
  std::map<Node, Count> large_;
};

using Sizes = std::vector<SizeCounts::Entry>;

/// The sum of `term(size)` over all sets.
template <class Term>
auto sum_over(const Sizes& sizes, const Term& term) {
  decltype(term(Count())) sum = 0;
  for (const auto [size, sets] : sizes) sum += sets * term(size);
  return sum;
}

/// All that the scores by information or by pairs need of a table of overlaps.
struct TableSizes {
  Count nodes;
  Sizes truth;
  Sizes found;
  Sizes cells;
};

}  // namespace lfrgen
