// Trades within a few vectors. In a sparse graph most groups are small and their members share no
// neighbour; then one ranking of all their positions replaces every loop over a single row.
#if defined(LFRGEN_SMALL_GROUPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LFRGEN_SMALL_GROUPS_INL
#undef LFRGEN_SMALL_GROUPS_INL
#else
#define LFRGEN_SMALL_GROUPS_INL
#endif

#include "randomization/kernel/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

// In edge ends. The second limit decides between two ways of drawing, so it is part of what a seed
// means.
inline constexpr std::size_t kSmallPair = 48;
inline constexpr std::size_t kSmallGroup = 128;

template <class T>
using ByEnd = std::array<T, kSmallGroup + 16>;

/// The group's rows one after the other. They are copied only if they do not lie like that.
HWY_INLINE const Position* side_by_side(const Group& group, bool adjoining, ByEnd<Position>& room) {
  if (adjoining) return group.positions + group.rows[0].begin;
  Position* at = room.data();
  for (const Row& row : group.rows) {
    copy_row(group.positions + row.begin, row.end - row.begin, at);
    at += row.end - row.begin;
  }
  return room.data();
}

/// Ranks the positions by random keys. Fails if a position occurs twice.
HWY_INLINE bool rank_positions(const Group& group, const Position* positions, std::size_t size,
                               Key* ranks) {
  const Keys k;
  alignas(64) ByEnd<Key> keys;
  make_keys(positions, size, group.first, group.seed, keys.data());
  rank_keys(keys.data(), size, ranks);
  auto sums = hn::Zero(k);
  for (std::size_t i = 0; i < size; i += lanes()) {
    sums = hn::Add(sums, hn::IfThenElseZero(hn::FirstN(k, std::min(size - i, lanes())),
                                            hn::Load(k, ranks + i)));
  }
  return static_cast<std::size_t>(hn::GetLane(hn::SumOfLanes(k, sums))) == size * (size - 1) / 2;
}

/// The same outcome as the general trade of a pair has.
HWY_INLINE bool trade_small_pair(const Group& group, std::size_t ends, Message* out) {
  const Positions d;
  const Row one = group.rows[0];
  const Row other = group.rows[1];
  const std::size_t one_size = one.end - one.begin;
  alignas(64) ByEnd<Position> room;
  alignas(64) ByEnd<Key> ranks;
  const Position* const positions = side_by_side(group, one.end == other.begin, room);
  if (!rank_positions(group, positions, ends, ranks.data())) return false;
  const Position swap = (one.next ^ other.next) & -static_cast<Position>(2 * one_size > ends);
  const auto wanted = hn::Set(Keys(), static_cast<Key>(std::min(one_size, ends - one_size)));
  const PositionVector shorter = hn::Set(d, one.next ^ swap);
  const PositionVector longer = hn::Set(d, other.next ^ swap);
  for (std::size_t i = 0; i < ends; i += lanes()) {
    const auto chosen = hn::RebindMask(d, hn::Lt(hn::Load(Keys(), &ranks[i]), wanted));
    store_messages(load_positions(positions + i, ends - i), hn::IfThenElse(chosen, shorter, longer),
                   out + i);
  }
  return true;
}

/// Without common neighbours a hub's trade is reservoir sampling of its partner's row. Gives the
/// new rows side by side, and the next position of each end's row.
HWY_INLINE bool deal_small_hub(const Group& group, std::size_t ends, ByEnd<Position>& ordered,
                               ByEnd<Position>& owners) {
  const Positions d;
  // By edge end, with all rows side by side: its row's first end.
  alignas(64) ByEnd<Position> starts;
  ByEnd<Position> cursors;
  Position start = 0;
  Position gaps = 0;
  for (const Row& row : group.rows) {
    const Position size = row.end - row.begin;
    for (std::size_t i = 0; i < size; i += lanes()) {
      hn::StoreU(hn::Set(d, start), d, &starts[start + i]);
      hn::StoreU(hn::Set(d, row.next), d, &owners[start + i]);
    }
    cursors[start] = start;
    gaps |= row.begin - start - group.rows[0].begin;
    start += size;
  }
  alignas(64) ByEnd<Key> ranks;
  alignas(64) ByEnd<Position> room;
  const Position* const positions = side_by_side(group, gaps == 0, room);
  if (!rank_positions(group, positions, ends, ranks.data())) return false;

  ByEnd<Word> by_rank;
  for (std::size_t i = 0; i < ends; ++i) by_rank[ranks[i]] = make_word(starts[i], positions[i]);
  for (std::size_t i = 0; i < ends; ++i) ordered[cursors[upper(by_rank[i])]++] = lower(by_rank[i]);
  const Position hub_size = group.rows[0].end - group.rows[0].begin;
  Draws draws(group.seed.split(kWholeGroup));
  for (Position i = hub_size; i < ends; ++i) {
    const Position drawn = draws.below(hub_size + i - starts[i] + 1);
    const Position stays =
        -static_cast<Position>(drawn >= hub_size);  // All ones or none, for no jump.
    std::swap(ordered[i], ordered[drawn + ((i - drawn) & stays)]);
  }
  return true;
}

HWY_INLINE bool trade_small_hub(const Group& group, std::size_t ends, Message* out) {
  const Positions d;
  alignas(64) ByEnd<Position> ordered;
  alignas(64) ByEnd<Position> owners;
  if (!deal_small_hub(group, ends, ordered, owners)) return false;
  for (std::size_t i = 0; i < ends; i += lanes()) {
    store_messages(hn::Load(d, &ordered[i]), hn::Load(d, &owners[i]), out + i);
  }
  return true;
}

/// Writes a message for each of the group's `ends`, unless two members share a neighbour. No edge
/// joins two members.
HWY_INLINE bool trade_small(const Group& group, std::size_t ends, Message* out) {
  return group.rows.size() == 2 ? trade_small_pair(group, ends, out)
                                : trade_small_hub(group, ends, out);
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
