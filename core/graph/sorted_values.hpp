#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "core/support/buffer.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

/// `count` items of one value.
struct ValueGroup {
  std::uint32_t value;
  Index count;
  bool operator==(const ValueGroup&) const = default;
};

/// A number for each value, at first 0: an array up to about `largest`, and a tree beyond.
class ValueTable {
 public:
  explicit ValueTable(std::uint32_t largest = 0)
      : small_(std::min<Count>(Count{largest} + 1, 1U << 16), 0) {}
  Index& operator[](std::uint32_t value) {
    return value < small_.size() ? small_[value] : large_[value];
  }
  /// The numbers as counts, by decreasing value.
  std::vector<ValueGroup> groups() const;

 private:
  std::vector<Index> small_;
  std::map<std::uint32_t, Index, std::greater<>> large_;
};

/// Numbers in decreasing order, such as degrees or community sizes, stored as groups of equal ones.
/// An item's *rank* is its place in this order.
class SortedValues {
 public:
  SortedValues() = default;
  /// `groups` have distinct values, in decreasing order.
  explicit SortedValues(std::span<const ValueGroup> groups);
  static SortedValues of(std::span<const std::uint32_t> values);

  const std::vector<ValueGroup>& groups() const { return groups_; }
  Index size() const { return first_rank_.back(); }
  Count sum() const { return sum_; }
  std::uint32_t max() const { return groups_.empty() ? 0 : groups_.front().value; }
  std::uint32_t min() const { return groups_.empty() ? 0 : groups_.back().value; }

  std::uint32_t operator[](Index rank) const {
    const std::uint32_t cell = cells_[rank >> cell_shift_];
    return cell < kMixed ? cell : search(rank, cell - kMixed);
  }

 private:
  static constexpr std::uint32_t kMixed = 1U << 31;

  void fill_cells();
  std::uint32_t search(Index rank, std::uint32_t first_group) const;

  std::vector<ValueGroup> groups_;
  std::vector<Index> first_rank_{0};
  /// For each of many equal cells of ranks: their one value, or kMixed and the first one's group.
  std::vector<std::uint32_t> cells_;
  unsigned cell_shift_ = 0;
  Count sum_ = 0;
};

}  // namespace lfrgen
