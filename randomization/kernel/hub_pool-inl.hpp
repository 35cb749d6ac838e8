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
HWY_INLINE NameVector multiply_high(NameVector a, NameVector b) {
  const Names d;
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(d, static_cast<Name>(Count{hn::GetLane(a)} * hn::GetLane(b) >> 32));
#else
  const hn::RepartitionToWide<Names> wide;
  const auto odd = hn::MulEven(hn::BitCast(d, hn::ShiftRight<32>(hn::BitCast(wide, a))), b);
  return hn::OddEven(hn::BitCast(d, odd), hn::BitCast(d, hn::ShiftRight<32>(hn::MulEven(a, b))));
#endif
}

/// Works on a PoolTable, a whole cell at a time. Its layout depends on the names in it and not on
/// the order in which they came, so random slots give the same names in every engine.
/// Lists of names are read by whole vectors, so they need that much room after their end.
class HubPool {
 public:
  /// An empty pool for at most `names` names, all above `first`.
  HWY_INLINE HubPool(PoolTable& table, std::size_t names, Name first)
      : table_(table), first_(first) {
    table.resize_for(names);
    Name* const slots = table.slots();
    for (std::size_t i = 0, end = kCell * table.cells(); i < end; i += lanes()) {
      hn::Store(hn::Set(Names(), kEmpty), Names(), slots + i);
    }
  }

  HWY_INLINE void add(const Name* names, std::size_t size) {
    for_each(
        names, size, [&](Name* cell, const Name* name) HWY_ATTR { insert(cell, name); },
        [&](Name cell, Name name) { table_.insert_into_full(cell, name); });
  }

  /// Adds the names, and lists those that were there already. Returns the end of the list.
  HWY_INLINE Name* add(const Name* names, std::size_t size, Name* common) {
    for_each(
        names, size,
        [&](Name* cell, const Name* name) HWY_ATTR {
          const std::size_t copies = insert(cell, name);
          *common = *name;
          common += copies;
        },
        [&](Name cell, Name name) {
          if (table_.insert_into_full(cell, name) > 0) *common++ = name;
        });
    return common;
  }

  /// Removes one copy of each name.
  HWY_INLINE void remove(const Name* names, std::size_t size) {
    for_each(
        names, size, [&](Name* cell, const Name* name) HWY_ATTR { erase(cell, name); },
        [&](Name cell, Name name) { table_.take_slowly(cell, name, 2); });
  }

  /// Moves a uniformly random choice of `wanted` of the `single` names that occur once to `out`.
  HWY_INLINE void draw(std::size_t wanted, std::size_t single, Seed seed, Name* out) {
    Sample sample;
    Name* const end = out + wanted;
    for (Name tried = 0; out != end;) {
      const Name slots = table_.lay_out_overflow();
      const Name tries = tries_for(static_cast<std::size_t>(end - out), single - wanted, slots);
      look_at(slots, tried, tries, seed, sample);
      tried += tries;
      out = take_singles(sample, out, end);
    }
  }

  /// Uses the pool up, and returns its names as a row.
  HWY_INLINE Name* to_row() {
    const Names d;
    Name* const slots = table_.slots();
    Name* end = slots;
    for (std::size_t i = 0, stop = kCell * table_.cells(); i < stop; i += lanes()) {
      const NameVector names = hn::Load(d, slots + i);
      hn::StoreU(names, d, end);  // A cell's names come before its empty slots.
      end += hn::CountTrue(d, hn::Lt(names, hn::Set(d, kEmpty)));
    }
    return table_.append_overflow(static_cast<std::size_t>(end - slots));
  }

 private:
  static constexpr Name kCell = PoolTable::kCell;
  static constexpr Name kEmpty = PoolTable::kEmpty;
  static constexpr std::size_t kSlice = 256;

  /// The names that were found in random slots, and the cells of those slots.
  struct Sample {
    alignas(64) std::array<Name, kSlice + kCell> names;
    alignas(64) std::array<Name, kSlice + kCell> cells;
    std::size_t size;
  };

  /// The first slots of the names' cells.
  HWY_INLINE NameVector cells_of(NameVector names) const {
    const Names d;
    NameVector x = hn::Mul(hn::Sub(names, hn::Set(d, first_)), hn::Set(d, 0x9e3779b1U));
    x = hn::Mul(hn::Xor(x, hn::ShiftRight<16>(x)), hn::Set(d, 0x85ebca6bU));
    return hn::ShiftLeft<4>(multiply_high(x, hn::Set(d, table_.cells())));
  }

  /// Calls `usual` or `full` with each name's cell.
  template <class Usual, class Full>
  HWY_INLINE void for_each(const Name* names, std::size_t size, Usual usual, Full full) {
    alignas(64) std::array<Name, kSlice> cells;
    Name* const table = table_.slots();
    for (; size > 0; names += kSlice, size -= std::min(size, kSlice)) {
      const std::size_t slice = std::min(size, kSlice);
      for (std::size_t i = 0; i < slice; i += lanes()) {
        hn::Store(cells_of(load_names(names + i, slice - i)), Names(), &cells[i]);
      }
      for (std::size_t i = 0; i < slice; ++i) {
        i = while_room(table, cells.data(), names, i, slice, usual);
        if (i < slice) [[unlikely]]
          full(cells[i], names[i]);
      }
    }
  }

  /// Visits names from `i` on until one has a full cell, and returns its index or `end`. With no
  /// call in it, this loop keeps its constants in registers.
  template <class Visit>
  static HWY_INLINE std::size_t while_room(Name* table, const Name* cells, const Name* names,
                                           std::size_t i, std::size_t end, Visit visit) {
    const Name empty =
        opaque(kEmpty);  // A comparison of memory with a constant takes one more step.
    const auto visited = [&](std::size_t at) HWY_ATTR {
      Name* const cell = opaque(table + cells[at]);
      if (cell[kCell - 1] != empty) [[unlikely]]
        return false;
      visit(cell, names + at);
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

  /// A few more slots than `wanted` names are expected to take, since a second batch costs more.
  static HWY_INLINE Name tries_for(std::size_t wanted, std::size_t staying, Name slots) {
    const auto padded = static_cast<float>(static_cast<Name>(wanted + wanted / 8 + 3));
    const auto left = static_cast<float>(static_cast<Name>(staying + wanted / 2 + 1));
    const float tries = std::min<float>(kSlice - 1, padded * static_cast<float>(slots) / left);
    return (static_cast<Name>(tries) | (kCell - 1)) + 1;
  }

  /// Looks at the next `tries` slots of the seed's random sequence.
  HWY_INLINE void look_at(Name slots, Name tried, Name tries, Seed seed, Sample& sample) const {
    choose_slots(slots, tried, tries, seed, sample);
    const Name* const table = table_.slots();
    for (std::size_t i = 0; i < tries; i += kCell) {
#pragma GCC unroll 16
      for (std::size_t j = i; j < i + kCell; ++j) {
        sample.names[j] |= opaque(table[sample.cells[j]]);  // A gather is slower.
      }
    }
    drop_empty(tries, sample);
  }

  /// Puts the slots in place of the sample's cells. Its names are kEmpty for tries that do not
  /// count, and zero for the others.
  HWY_INLINE void choose_slots(Name slots, Name tried, Name tries, Seed seed,
                               Sample& sample) const {
    const Names d;
    // Without the words whose product has a lower half below this, each slot has equally many.
    const NameVector surplus = hn::Set(d, table_.surplus());
    NameVector counters =
        hn::Add(hn::Iota(d, 0), hn::Set(d, tried + static_cast<Name>(seed.bits())));
    for (std::size_t i = 0; i < tries; i += lanes()) {
      const NameVector words = scramble(counters, seed);
      counters = hn::Add(counters, hn::Set(d, static_cast<Name>(lanes())));
      const auto unfair = hn::Lt(hn::Mul(words, hn::Set(d, slots)), surplus);
      hn::Store(multiply_high(words, hn::Set(d, slots)), d, &sample.cells[i]);
      hn::Store(hn::VecFromMask(d, unfair), d, &sample.names[i]);
    }
  }

  static HWY_INLINE void drop_empty(Name tries, Sample& sample) {
    const Names d;
    std::size_t found = 0;
    for (std::size_t i = 0; i < tries; i += lanes()) {
      const NameVector name = hn::Load(d, &sample.names[i]);
      const NameVector cell = hn::And(hn::Load(d, &sample.cells[i]), hn::Set(d, ~(kCell - 1)));
      const auto hit = hn::Ne(name, hn::Set(d, kEmpty));
      hn::StoreU(hn::Compress(name, hit), d, &sample.names[found]);
      hn::StoreU(hn::Compress(cell, hit), d, &sample.cells[found]);
      found += hn::CountTrue(d, hit);
    }
    sample.size = found;
  }

  /// Moves the sample's names to [out, end) in turn, if they occur exactly once by then.
  HWY_INLINE Name* take_singles(const Sample& sample, Name* out, const Name* end) {
    const auto take = [&](Name* cell, const Name* name) HWY_ATTR {
      if (copies_in(cell, name) != 1) [[unlikely]]
        return;
      erase(cell, name);
      *out++ = *name;
    };
    for (std::size_t i = 0; i < sample.size && out != end;) {
      const std::size_t stop = std::min<std::size_t>(sample.size, i + (end - out));
      i = while_room(table_.slots(), sample.cells.data(), sample.names.data(), i, stop, take);
      if (i == stop) continue;
      const Name name = sample.names[i++];
      if (table_.take_slowly(hn::GetLane(cells_of(hn::Set(Names(), name))), name, 1)) *out++ = name;
    }
    return out;
  }

  static HWY_INLINE NameVector lanes_from(NameVector names, NameVector from) {
    return hn::TableLookupLanes(names, hn::IndicesFromVec(Names(), from));
  }

  static HWY_INLINE std::size_t copies_in(const Name* cell, const Name* name) {
    const Names d;
    std::size_t copies = 0;
    for (std::size_t i = 0; i < kCell; i += lanes()) {
      copies += hn::CountTrue(d, hn::Eq(hn::Load(d, cell + i), hn::Set(d, *name)));
    }
    return copies;
  }

  /// For a cell with room. Returns how many copies there were.
  HWY_INLINE std::size_t insert(Name* cell, const Name* name) const {
    const Names d;
    const NameVector added = hn::Set(d, *name);
    const NameVector last = hn::Set(d, static_cast<Name>(lanes() - 1));
    const NameVector previous = hn::And(hn::Iota(d, kEmpty), last);
    const std::size_t copies = copies_in(cell, name);
    const auto inner = hn::Ne(previous, last);
    NameVector carried = hn::Zero(d);
    for (std::size_t i = 0; i < kCell; i += lanes()) {
      const NameVector own = hn::Load(d, cell + i);
      const NameVector raised = lanes_from(own, previous);
      const NameVector before =
          i == 0 ? hn::IfThenElseZero(inner, raised) : hn::IfThenElse(inner, raised, carried);
      hn::Store(hn::Min(own, hn::Max(before, added)), d, cell + i);
      carried = raised;
    }
    return copies;
  }

  /// For a cell with room, which holds the name.
  static HWY_INLINE void erase(Name* cell, const Name* name) {
    const Names d;
    const NameVector erased = hn::Set(d, *name);
    const NameVector next = hn::Min(hn::Iota(d, 1), hn::Set(d, static_cast<Name>(lanes() - 1)));
    for (std::size_t i = 0; i < kCell; i += lanes()) {
      const NameVector own = hn::Load(d, cell + i);
      const NameVector after =
          i + lanes() < kCell ? hn::LoadU(d, cell + i + 1) : lanes_from(own, next);
      hn::Store(hn::IfThenElse(hn::Lt(own, erased), own, after), d, cell + i);
    }
  }

  PoolTable& table_;
  Name first_;
};

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
