// The neighbours of a hub, as a hashed multiset from which its partners draw.
#if defined(LFRGEN_HUB_POOL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LFRGEN_HUB_POOL_INL
#undef LFRGEN_HUB_POOL_INL
#else
#define LFRGEN_HUB_POOL_INL
#endif

#include "core/support/opaque.hpp"
#include "randomization/kernel/pool_table.hpp"
#include "randomization/kernel/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

/// The upper halves of the 64-bit products.
HWY_INLINE PositionVector multiply_high(PositionVector a, PositionVector b) {
  const Positions d;
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(d, static_cast<Position>(Count{hn::GetLane(a)} * hn::GetLane(b) >> 32));
#else
  const hn::RepartitionToWide<Positions> wide;
  const auto odd = hn::MulEven(hn::BitCast(d, hn::ShiftRight<32>(hn::BitCast(wide, a))), b);
  return hn::OddEven(hn::BitCast(d, odd), hn::BitCast(d, hn::ShiftRight<32>(hn::MulEven(a, b))));
#endif
}

HWY_INLINE std::size_t longest_partner(const Group& group) {
  std::size_t longest = 0;
  for (const Row& partner : group.rows.subspan(1))
    longest = std::max<std::size_t>(longest, partner.limit - partner.begin);
  return longest;
}

/// Works on a PoolTable, a whole cell at a time. Its layout depends on the positions in it and not
/// on the order in which they came, so random slots give the same positions in every engine. Lists
/// of positions are read by whole vectors, so they need that much room after their end.
class HubPool {
 public:
  /// An empty pool for at most `positions` positions, none below `first`.
  HWY_INLINE HubPool(PoolTable& table, std::size_t positions, Position first)
      : table_(table), first_(first) {
    table.resize_for(positions);
    Position* const slots = table.slots();
    for (std::size_t i = 0, end = kCell * table.cells(); i < end; i += lanes()) {
      hn::Store(hn::Set(Positions(), kEmpty), Positions(), slots + i);
    }
  }

  HWY_INLINE void add(const Position* positions, std::size_t size) {
    for_each(
        positions, size,
        [&](Position* cell, const Position* position) HWY_ATTR { insert(cell, position); },
        [&](Position cell, Position position) { table_.insert_into_full(cell, position); });
  }

  /// Adds the positions, and lists those that were there already. Returns the end of the list.
  HWY_INLINE Position* add(const Position* positions, std::size_t size, Position* common) {
    for_each(
        positions, size,
        [&](Position* cell, const Position* position) HWY_ATTR {
          const std::size_t copies = insert(cell, position);
          *common = *position;
          common += copies;
        },
        [&](Position cell, Position position) {
          if (table_.insert_into_full(cell, position) > 0) *common++ = position;
        });
    return common;
  }

  HWY_INLINE bool contains(Position position) const {
    return table_.count(cell_of(position), position) > 0;
  }

  /// Removes one copy of each position.
  HWY_INLINE void remove(const Position* positions, std::size_t size) {
    for_each(
        positions, size,
        [&](Position* cell, const Position* position) HWY_ATTR { erase(cell, position); },
        [&](Position cell, Position position) { table_.take_slowly(cell, position, 2); });
  }

  /// Trades the `hub_size` positions in the pool with a partner's row, whose new content goes to
  /// `out`. The partner is `own`, and stays in the pool if it `is_pooled`.
  ///
  /// The partner adds its neighbours, and draws as many back at random. Those that both have are in
  /// the pool twice meanwhile, and are never drawn.
  HWY_INLINE void trade(std::size_t hub_size, std::span<const Position> row, Position own,
                        bool is_pooled, Seed seed, Position* out) {
    const auto common = static_cast<std::size_t>(add(row.data(), row.size(), out) - out);
    const std::array<Position, kCell> twin{own};
    const std::size_t twins = is_pooled ? 1 : 0;
    add(twin.data(), twins);
    draw(row.size() - common, hub_size + row.size() - 2 * common - twins, seed, out + common);
    remove(twin.data(), twins);
    remove(out, common);
  }

  /// Uses the pool up, and returns its positions as a row.
  HWY_INLINE Position* to_row() {
    const Positions d;
    Position* const slots = table_.slots();
    Position* end = slots;
    for (std::size_t i = 0, stop = kCell * table_.cells(); i < stop; i += lanes()) {
      const PositionVector positions = hn::Load(d, slots + i);
      hn::StoreU(positions, d, end);  // A cell's positions come before its empty slots.
      end += hn::CountTrue(d, hn::Lt(positions, hn::Set(d, kEmpty)));
    }
    return table_.append_overflow(static_cast<std::size_t>(end - slots));
  }

 private:
  static constexpr Position kCell = PoolTable::kCell;
  static constexpr Position kEmpty = PoolTable::kEmpty;
  static constexpr std::size_t kSlice = 256;

  /// The positions that were found in random slots, and the cells of those slots.
  struct Sample {
    alignas(64) std::array<Position, kSlice + kCell> positions;
    alignas(64) std::array<Position, kSlice + kCell> cells;
    std::size_t size;
  };

  /// Moves a uniformly random choice of `wanted` of the `single` positions that occur once to
  /// `out`.
  HWY_INLINE void draw(std::size_t wanted, std::size_t single, Seed seed, Position* out) {
    Sample sample;
    Position* const end = out + wanted;
    for (Position tried = 0; out != end;) {
      const Position slots = table_.lay_out_overflow();
      const Position tries = tries_for(static_cast<std::size_t>(end - out), single - wanted, slots);
      look_at(slots, tried, tries, seed, sample);
      tried += tries;
      out = take_singles(sample, out, end);
    }
  }

  /// The first slots of the positions' cells.
  HWY_INLINE PositionVector cells_of(PositionVector positions) const {
    const Positions d;
    PositionVector x = hn::Mul(hn::Sub(positions, hn::Set(d, first_)), hn::Set(d, 0x9e3779b1U));
    x = hn::Mul(hn::Xor(x, hn::ShiftRight<16>(x)), hn::Set(d, 0x85ebca6bU));
    return hn::ShiftLeft<4>(multiply_high(x, hn::Set(d, table_.cells())));
  }

  HWY_INLINE Position cell_of(Position position) const {
    return hn::GetLane(cells_of(hn::Set(Positions(), position)));
  }

  /// Calls `usual` or `full` with each position's cell.
  template <class Usual, class Full>
  HWY_INLINE void for_each(const Position* positions, std::size_t size, Usual usual, Full full) {
    alignas(64) std::array<Position, kSlice> cells;
    Position* const table = table_.slots();
    for (; size > 0; positions += kSlice, size -= std::min(size, kSlice)) {
      const std::size_t slice = std::min(size, kSlice);
      for (std::size_t i = 0; i < slice; i += lanes()) {
        hn::Store(cells_of(load_positions(positions + i, slice - i)), Positions(), &cells[i]);
      }
      for (std::size_t i = 0; i < slice; ++i) {
        i = while_room(table, cells.data(), positions, i, slice, usual);
        if (i < slice) [[unlikely]]
          full(cells[i], positions[i]);
      }
    }
  }

  /// Visits positions from `i` on until one has a full cell, and returns its index or `end`. With
  /// no call in it, this loop keeps its constants in registers.
  template <class Visit>
  static HWY_INLINE std::size_t while_room(Position* table, const Position* cells,
                                           const Position* positions, std::size_t i,
                                           std::size_t end, Visit visit) {
    const Position empty =
        opaque(kEmpty);  // A comparison of memory with a constant takes one more step.
    const auto visited = [&](std::size_t at) HWY_ATTR {
      Position* const cell = opaque(table + cells[at]);
      if (cell[kCell - 1] != empty) [[unlikely]]
        return false;
      visit(cell, positions + at);
      return true;
    };
    for (; i + 4 <= end; i += 4) {
      if (!visited(i)) return i;
      if (!visited(i + 1)) return i + 1;
      if (!visited(i + 2)) return i + 2;
      if (!visited(i + 3)) return i + 3;
    }
    while (i < end && visited(i)) ++i;
    return i;
  }

  /// A few more slots than `wanted` positions are expected to take, since a second sample costs
  /// more.
  static HWY_INLINE Position tries_for(std::size_t wanted, std::size_t staying, Position slots) {
    const auto padded = static_cast<float>(static_cast<Position>(wanted + wanted / 8 + 3));
    const auto left = static_cast<float>(static_cast<Position>(staying + wanted / 2 + 1));
    const float tries = std::min<float>(kSlice - 1, padded * static_cast<float>(slots) / left);
    return (static_cast<Position>(tries) | (kCell - 1)) + 1;
  }

  /// Looks at the next `tries` slots of the seed's random sequence.
  HWY_INLINE void look_at(Position slots, Position tried, Position tries, Seed seed,
                          Sample& sample) const {
    choose_slots(slots, tried, tries, seed, sample);
    const Position* const table = table_.slots();
    for (std::size_t i = 0; i < tries; i += kCell) {
#pragma GCC unroll 16
      for (std::size_t j = i; j < i + kCell; ++j) {
        sample.positions[j] |= opaque(table[sample.cells[j]]);  // A gather is slower.
      }
    }
    drop_empty(tries, sample);
  }

  /// Puts the slots in place of the sample's cells. Its positions are kEmpty for tries that do not
  /// count, and zero for the others.
  HWY_INLINE void choose_slots(Position slots, Position tried, Position tries, Seed seed,
                               Sample& sample) const {
    const Positions d;
    // Without the words whose product has a lower half below this, each slot has equally many.
    const PositionVector surplus = hn::Set(d, table_.surplus());
    PositionVector counters =
        hn::Add(hn::Iota(d, 0), hn::Set(d, tried + static_cast<Position>(seed.bits())));
    for (std::size_t i = 0; i < tries; i += lanes()) {
      const PositionVector words = scramble(counters, seed);
      counters = hn::Add(counters, hn::Set(d, static_cast<Position>(lanes())));
      const auto unfair = hn::Lt(hn::Mul(words, hn::Set(d, slots)), surplus);
      hn::Store(multiply_high(words, hn::Set(d, slots)), d, &sample.cells[i]);
      hn::Store(hn::VecFromMask(d, unfair), d, &sample.positions[i]);
    }
  }

  static HWY_INLINE void drop_empty(Position tries, Sample& sample) {
    const Positions d;
    std::size_t found = 0;
    for (std::size_t i = 0; i < tries; i += lanes()) {
      const PositionVector position = hn::Load(d, &sample.positions[i]);
      const PositionVector cell = hn::And(hn::Load(d, &sample.cells[i]), hn::Set(d, ~(kCell - 1)));
      const auto hit = hn::Ne(position, hn::Set(d, kEmpty));
      hn::StoreU(hn::Compress(position, hit), d, &sample.positions[found]);
      hn::StoreU(hn::Compress(cell, hit), d, &sample.cells[found]);
      found += hn::CountTrue(d, hit);
    }
    sample.size = found;
  }

  /// Moves the sample's positions to [out, end), in order, if they occur exactly once by then.
  HWY_INLINE Position* take_singles(const Sample& sample, Position* out, const Position* end) {
    const auto take = [&](Position* cell, const Position* position) HWY_ATTR {
      if (copies_in(cell, position) != 1) [[unlikely]]
        return;
      erase(cell, position);
      *out++ = *position;
    };
    for (std::size_t i = 0; i < sample.size && out != end;) {
      const std::size_t stop = std::min<std::size_t>(sample.size, i + (end - out));
      i = while_room(table_.slots(), sample.cells.data(), sample.positions.data(), i, stop, take);
      if (i == stop) continue;
      const Position position = sample.positions[i++];
      if (table_.take_slowly(cell_of(position), position, 1)) *out++ = position;
    }
    return out;
  }

  static HWY_INLINE PositionVector lanes_from(PositionVector positions, PositionVector from) {
    return hn::TableLookupLanes(positions, hn::IndicesFromVec(Positions(), from));
  }

  static HWY_INLINE std::size_t copies_in(const Position* cell, const Position* position) {
    const Positions d;
    std::size_t copies = 0;
    for (std::size_t i = 0; i < kCell; i += lanes()) {
      copies += hn::CountTrue(d, hn::Eq(hn::Load(d, cell + i), hn::Set(d, *position)));
    }
    return copies;
  }

  /// For a cell with room. Returns how many copies there were.
  HWY_INLINE std::size_t insert(Position* cell, const Position* position) const {
    const Positions d;
    const PositionVector added = hn::Set(d, *position);
    const PositionVector last = hn::Set(d, static_cast<Position>(lanes() - 1));
    const PositionVector previous = hn::And(hn::Iota(d, kEmpty), last);
    const std::size_t copies = copies_in(cell, position);
    const auto inner = hn::Ne(previous, last);
    PositionVector carried = hn::Zero(d);
    for (std::size_t i = 0; i < kCell; i += lanes()) {
      const PositionVector own = hn::Load(d, cell + i);
      const PositionVector raised = lanes_from(own, previous);
      const PositionVector before =
          i == 0 ? hn::IfThenElseZero(inner, raised) : hn::IfThenElse(inner, raised, carried);
      hn::Store(hn::Min(own, hn::Max(before, added)), d, cell + i);
      carried = raised;
    }
    return copies;
  }

  /// For a cell with room, which holds the position.
  static HWY_INLINE void erase(Position* cell, const Position* position) {
    const Positions d;
    const PositionVector erased = hn::Set(d, *position);
    const PositionVector next =
        hn::Min(hn::Iota(d, 1), hn::Set(d, static_cast<Position>(lanes() - 1)));
    for (std::size_t i = 0; i < kCell; i += lanes()) {
      const PositionVector own = hn::Load(d, cell + i);
      const PositionVector after =
          i + lanes() < kCell ? hn::LoadU(d, cell + i + 1) : lanes_from(own, next);
      hn::Store(hn::IfThenElse(hn::Lt(own, erased), own, after), d, cell + i);
    }
  }

  PoolTable& table_;
  Position first_;
};

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
