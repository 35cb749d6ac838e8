#pragma once

#include <span>
#include <vector>

#include "core/support/word.hpp"

namespace lfrgen {

/// One write position for each bucket and the end of its room, and a last one that has no room.
struct Cursors {
  Word** at;
  Word** end;
  bool full(std::size_t bucket) const { return at[bucket] == end[bucket]; }
};

/// Finds a word's key range, mostly with one table lookup.
class BucketIndex {
 public:
  /// Bucket i has the keys in [bounds[i], bounds[i + 1]).
  explicit BucketIndex(std::vector<Word> bounds);

  std::size_t size() const { return bounds_.size() - 1; }
  Word bound(std::size_t bucket) const { return bounds_[bucket]; }
  std::size_t search(Word item) const;

  /// Writes items at their buckets' cursors, until one has no room or needs `search`. Returns how
  /// many were written.
  std::size_t distribute(std::span<const Word> items, Cursors cursors) const;

 private:
  std::vector<Word> bounds_;
  /// The upper halves are cut into cells of 2^shift_. Each has a number that, added to a half,
  /// leaves the bucket in the bits from shift_ on. For a cell with several bounds that is `size()`.
  std::vector<std::uint32_t> cells_;
  unsigned shift_ = 0;
};

}  // namespace lfrgen
