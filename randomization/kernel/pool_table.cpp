#include "randomization/kernel/pool_table.hpp"

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

/// About one cell in 6,000 overflows at this load. It is part of what a seed means.
constexpr std::size_t kPositionsACell = 6;
/// Keeps the number of slots, with the overflow, well within 32 bits.
constexpr std::size_t kMostPositions = 800'000'000;
/// No position and no rank is this large.
constexpr Position kFiller = PoolTable::kEmpty - 1;

}  // namespace

void PoolTable::resize_for(std::size_t positions) {
  if (positions > kMostPositions)
    fail("a hub and its partner have {} edges. Use --trades global", positions);
  cells_ = static_cast<Position>(positions / kPositionsACell + 1);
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
  Buffer<Position> larger(needed + needed / 8);
  const std::size_t past_line =
      reinterpret_cast<std::uintptr_t>(larger.data()) / sizeof(Position) % kCell;
  Position* const aligned = larger.data() + (kCell - past_line) % kCell;
  std::copy_n(slots_, kept, aligned);
  storage_ = std::move(larger);
  slots_ = aligned;
}

void PoolTable::draw_from(Position slots) {
  drawn_slots_ = slots;
  surplus_ = -slots % slots;
  overflow_changed_ = false;
}

Position* PoolTable::append_overflow(std::size_t size) {
  make_room(size + overflow_.size() + kCell, size);
  std::transform(overflow_.begin(), overflow_.end(), slots_ + size, lower);
  return slots_;
}

void PoolTable::copy_overflow() {
  const std::size_t own = std::size_t{kCell} * cells_;
  const std::size_t all = own + divide_up(overflow_.size(), kCell) * kCell;
  append_overflow(own);
  std::fill(slots_ + own + overflow_.size(), slots_ + all, kFiller);
  draw_from(static_cast<Position>(all));
}

std::size_t PoolTable::count(Position cell, Position position) const {
  const auto waiting =
      std::equal_range(overflow_.begin(), overflow_.end(), make_word(cell, position));
  return static_cast<std::size_t>(std::count(slots_ + cell, slots_ + cell + kCell, position) +
                                  (waiting.second - waiting.first));
}

std::size_t PoolTable::insert_into_full(Position cell, Position position) {
  const std::size_t copies = count(cell, position);
  for (Position& slot : std::span(slots_ + cell, kCell)) {
    if (position < slot) std::swap(position, slot);
  }
  const Word evicted = make_word(cell, position);
  overflow_.insert(std::lower_bound(overflow_.begin(), overflow_.end(), evicted), evicted);
  overflow_changed_ = true;
  return copies;
}

bool PoolTable::take_slowly(Position cell, Position position, std::size_t copies) {
  if (count(cell, position) != copies) return false;
  Position* const end = slots_ + cell + kCell;
  Position* const slot = std::find(slots_ + cell, end, position);
  // The position itself if it is not in the cell, and otherwise the one that moves up into it.
  const auto waiting =
      std::lower_bound(overflow_.begin(), overflow_.end(), make_word(cell, position));
  const bool overflows = waiting != overflow_.end() && upper(*waiting) == cell;
  if (slot != end) *std::copy(slot + 1, end, slot) = overflows ? lower(*waiting) : kEmpty;
  if (overflows) overflow_.erase(waiting);
  overflow_changed_ |= overflows;
  return true;
}

}  // namespace lfrgen
