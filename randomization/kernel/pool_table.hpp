#pragma once

#include <vector>

#include "randomization/kernel/schedule.hpp"

namespace lfrgen {

/// The storage of a hub's pool, and its rare cases; HubPool has the usual ones.
///
/// A position is hashed to a cell of 16 slots. A cell holds the smallest of its positions in
/// ascending order, and any others wait in an overflow list.
class PoolTable {
 public:
  static constexpr Position kCell = 16;
  static constexpr Position kEmpty = ~Position{0};

  /// Leaves the slots undefined.
  void resize_for(std::size_t positions);
  void release();

  Position cells() const { return cells_; }
  Position* slots() const { return slots_; }

  /// Copies the overflow into slots after the cells, so that it can be drawn. Those look like full
  /// cells. Returns the number of all slots.
  Position lay_out_overflow() {
    if (overflow_changed_) [[unlikely]]
      copy_overflow();
    return drawn_slots_;
  }
  /// 2^32 modulo that number.
  Position surplus() const { return surplus_; }

  /// Writes the overflow to the slots from `size` on, and returns the first slot.
  Position* append_overflow(std::size_t size);

  // A cell is given by its first slot.

  std::size_t count(Position cell, Position position) const;
  /// Returns how many copies of the position there were.
  std::size_t insert_into_full(Position cell, Position position);
  /// Removes one copy, if there are exactly `copies`.
  bool take_slowly(Position cell, Position position, std::size_t copies);

 private:
  void make_room(std::size_t slots, std::size_t kept);
  void draw_from(Position slots);
  void copy_overflow();

  Buffer<Position> storage_;
  /// The start of `storage_`, rounded up to a cache line.
  Position* slots_ = nullptr;
  Position cells_ = 0;
  Position drawn_slots_ = 0;
  Position surplus_ = 0;
  /// Pairs of cell and position, ascending.
  std::vector<Word> overflow_;
  bool overflow_changed_ = false;
};

}  // namespace lfrgen
