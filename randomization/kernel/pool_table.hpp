#pragma once

#include <vector>

#include "randomization/kernel/schedule.hpp"

namespace lfrgen {

/// The storage of a hub's pool, and its rare cases; HubPool has the usual ones.
///
/// A name is hashed to a cell of 16 slots. A cell holds the smallest of its names in ascending
/// order, and any others wait in an overflow list.
class PoolTable {
 public:
  static constexpr Name kCell = 16;
  static constexpr Name kEmpty = ~Name{0};

  /// Leaves the slots undefined.
  void resize_for(std::size_t names);
  void release();

  Name cells() const { return cells_; }
  Name* slots() const { return slots_; }

  /// Copies the overflow into slots after the cells, so that it can be drawn. Those look like full
  /// cells. Returns the number of all slots.
  Name lay_out_overflow() {
    if (overflow_changed_) [[unlikely]]
      copy_overflow();
    return drawn_slots_;
  }
  /// 2^32 modulo that number.
  Name surplus() const { return surplus_; }

  /// Writes the overflow to the slots from `size` on, and returns the first slot.
  Name* append_overflow(std::size_t size);

  // A cell is given by its first slot.

  /// Returns how many copies of the name there were.
  std::size_t insert_into_full(Name cell, Name name);
  /// Removes one copy, if there are exactly `copies`.
  bool take_slowly(Name cell, Name name, std::size_t copies);

 private:
  void make_room(std::size_t slots, std::size_t kept);
  void draw_from(Name slots);
  void copy_overflow();
  std::size_t count(Name cell, Name name) const;

  Buffer<Name> storage_;
  /// The start of `storage_`, rounded up to a cache line.
  Name* slots_ = nullptr;
  Name cells_ = 0;
  Name drawn_slots_ = 0;
  Name surplus_ = 0;
  /// Pairs of cell and name, ascending.
  std::vector<Edge> overflow_;
  bool overflow_changed_ = false;
};

}  // namespace lfrgen
