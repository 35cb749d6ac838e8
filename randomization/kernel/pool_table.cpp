#include "randomization/kernel/pool_table.hpp"

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

/// About one cell in 6,000 overflows at this load. It is part of what a seed means.
constexpr std::size_t kNamesACell = 6;
/// Keeps the number of slots, with the overflow, well within 32 bits.
constexpr std::size_t kMostNames = 800'000'000;
/// No name in a pool is 0, since all are above the hub's.
constexpr Name kFiller = 0;

}  // namespace

void PoolTable::resize_for(std::size_t names) {
  if (names > kMostNames) fail("a hub and its partner have {} edges. Use --trades global", names);
  cells_ = static_cast<Name>(names / kNamesACell + 1);
  overflow_.clear();
  make_room(std::size_t{kCell} * cells_, 0);
  draw_from(kCell * cells_);
}

void PoolTable::release() {
  lfrgen::release(storage_);
  slots_ = nullptr;
}

void PoolTable::make_room(std::size_t slots, std::size_t kept) {
  const std::size_t needed = slots + std::size_t{2} * kCell;  // To align, and to read past the end.
  if (needed <= storage_.size()) return;
  if (kept == 0) release();
  Buffer<Name> larger(needed + needed / 8);
  const std::size_t past_line =
      reinterpret_cast<std::uintptr_t>(larger.data()) / sizeof(Name) % kCell;
  Name* const aligned = larger.data() + (kCell - past_line) % kCell;
  std::copy_n(slots_, kept, aligned);
  storage_ = std::move(larger);
  slots_ = aligned;
}

void PoolTable::draw_from(Name slots) {
  drawn_slots_ = slots;
  surplus_ = -slots % slots;
  overflow_changed_ = false;
}

Name* PoolTable::append_overflow(std::size_t size) {
  make_room(size + overflow_.size() + kCell, size);
  std::transform(overflow_.begin(), overflow_.end(), slots_ + size, second);
  return slots_;
}

void PoolTable::copy_overflow() {
  const std::size_t own = std::size_t{kCell} * cells_;
  const std::size_t all = own + divide_up(overflow_.size(), kCell) * kCell;
  append_overflow(own);
  std::fill(slots_ + own + overflow_.size(), slots_ + all, kFiller);
  draw_from(static_cast<Name>(all));
}

std::size_t PoolTable::count(Name cell, Name name) const {
  const auto waiting = std::equal_range(overflow_.begin(), overflow_.end(), make_arc(cell, name));
  return static_cast<std::size_t>(std::count(slots_ + cell, slots_ + cell + kCell, name) +
                                  (waiting.second - waiting.first));
}

std::size_t PoolTable::insert_into_full(Name cell, Name name) {
  const std::size_t copies = count(cell, name);
  for (Name& slot : std::span(slots_ + cell, kCell)) {
    if (name < slot) std::swap(name, slot);
  }
  const Edge evicted = make_arc(cell, name);
  overflow_.insert(std::lower_bound(overflow_.begin(), overflow_.end(), evicted), evicted);
  overflow_changed_ = true;
  return copies;
}

bool PoolTable::take_slowly(Name cell, Name name, std::size_t copies) {
  if (count(cell, name) != copies) return false;
  Name* const end = slots_ + cell + kCell;
  Name* const slot = std::find(slots_ + cell, end, name);
  // The name itself if it is not in the cell, and otherwise the one that moves up into it.
  const auto waiting = std::lower_bound(overflow_.begin(), overflow_.end(), make_arc(cell, name));
  const bool overflows = waiting != overflow_.end() && first(*waiting) == cell;
  if (slot != end) *std::copy(slot + 1, end, slot) = overflows ? second(*waiting) : kEmpty;
  if (overflows) overflow_.erase(waiting);
  overflow_changed_ |= overflows;
  return true;
}

}  // namespace lfrgen
