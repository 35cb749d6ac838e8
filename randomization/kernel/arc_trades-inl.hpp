// Trades of arcs. A row holds the ranks of its node's heads, and is dealt anew where it lies.

#if defined(LFRGEN_ARC_TRADES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LFRGEN_ARC_TRADES_INL
#undef LFRGEN_ARC_TRADES_INL
#else
#define LFRGEN_ARC_TRADES_INL
#endif

#include "randomization/kernel/common_neighbours-inl.hpp"
#include "randomization/kernel/hub_pool-inl.hpp"
#include "randomization/kernel/small_groups-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

using Heads = std::span<Position>;

HWY_INLINE Heads heads_of(const Group& group, std::size_t member) {
  const Row& row = group.rows[member];
  return {group.positions + row.begin, row.end - row.begin};
}

HWY_INLINE bool has_any(Heads heads, Listed ranks) {
  for (std::size_t i = 0; i < heads.size(); i += lanes()) {
    if (!hn::AllFalse(Positions(), ranks(load_row(&heads[i], heads.size() - i)))) return true;
  }
  return false;
}

/// The heads that may go to `partner`. An arc to that node would become a loop, so it stays, at the
/// end of the row.
HWY_INLINE Heads tradable_with(Node partner, Heads heads) {
  if (!has_any(heads, {&partner, 1})) [[likely]]
    return heads;
  std::swap(*std::find(heads.begin(), heads.end(), partner), heads.back());
  return heads.first(heads.size() - 1);
}

/// Fills `chosen` with the heads in `pool` whose keys are below `bound`, and `rest` with the
/// others. Both lists are parted in their own room first, since a vector may not pass a row's end.
HWY_INLINE void deal_heads(Position* pool, Key* keys, Key bound, Heads chosen, Heads rest) {
  const Positions d;
  auto* const picked = reinterpret_cast<Position*>(keys);
  for (std::size_t i = 0, found = 0; i < chosen.size() + rest.size(); i += lanes()) {
    const PositionVector heads = hn::LoadU(d, pool + i);
    const auto below =
        hn::RebindMask(d, hn::Lt(hn::LoadU(Keys(), keys + i), hn::Set(Keys(), bound)));
    hn::StoreU(hn::Compress(heads, hn::Not(below)), d, pool + i - found);
    hn::StoreU(hn::Compress(heads, below), d, picked + found);
    found += hn::CountTrue(d, below);
  }
  std::copy_n(picked, chosen.size(), chosen.begin());
  std::copy_n(pool, rest.size(), rest.begin());
}

/// The same outcome as the general trade has. Fails if the two share a head.
HWY_INLINE bool trade_few_heads(const Group& group, Heads shorter, Heads longer) {
  alignas(64) ByEnd<Position> pool;
  alignas(64) ByEnd<Key> ranks;
  copy_row(shorter.data(), shorter.size(), pool.data());
  copy_row(longer.data(), longer.size(), pool.data() + shorter.size());
  if (!rank_positions(group, pool.data(), shorter.size() + longer.size(), ranks.data()))
    return false;
  deal_heads(pool.data(), ranks.data(), static_cast<Key>(shorter.size()), shorter, longer);
  return true;
}

/// One trade. `work` has room for both rows 2.5 times.
HWY_INLINE void trade_arcs_of_pair(const Group& group, Marks marks, Position* work) {
  Heads shorter = tradable_with(group.ranks[1], heads_of(group, 0));
  Heads longer = tradable_with(group.ranks[0], heads_of(group, 1));
  if (shorter.size() > longer.size()) std::swap(shorter, longer);
  const std::size_t ends = shorter.size() + longer.size();
  if (shorter.empty() || (ends <= kSmallPair && trade_few_heads(group, shorter, longer))) return;

  Position* const spare = work + ends + kPadding / 2;
  const std::span<const Position> common = part_rows(shorter, longer, work, spare, marks);
  if (common.size() == shorter.size()) return;
  for (Heads* const row : {&shorter, &longer}) {
    std::copy(common.begin(), common.end(), row->begin());
    *row = row->subspan(common.size());
  }
  const std::size_t size = shorter.size() + longer.size();
  auto* const keys = reinterpret_cast<Key*>(spare);
  make_keys(work, size, group.first, group.seed, keys);
  deal_heads(work, keys, find_threshold(keys, size, shorter.size()), shorter, longer);
}

/// Fails if two members share a head, or if one is a head of another.
HWY_INLINE bool trade_few_heads_of_hub(const Group& group, std::size_t ends) {
  for (std::size_t member = 0; member < group.rows.size(); ++member) {
    if (has_any(heads_of(group, member), {group.ranks, group.rows.size()})) return false;
  }
  alignas(64) ByEnd<Position> ordered;
  alignas(64) ByEnd<Position> unused;
  if (!deal_small_hub(group, ends, ordered, unused)) return false;
  const Position* dealt = ordered.data();
  for (std::size_t member = 0; member < group.rows.size(); ++member) {
    const Heads heads = heads_of(group, member);
    std::copy_n(std::exchange(dealt, dealt + heads.size()), heads.size(), heads.begin());
  }
  return true;
}

/// The hub's trades with all its partners. `row` has room for any of them.
inline void trade_arcs_of_hub(const Group& group, std::size_t ends, PoolTable& table,
                              Position* row) {
  if (ends <= kSmallGroup && trade_few_heads_of_hub(group, ends)) return;
  const Heads hub = heads_of(group, 0);
  HubPool pool(table, hub.size() + longest_partner(group), group.first);
  pool.add(hub.data(), hub.size());
  for (std::size_t member = 1; member < group.rows.size(); ++member) {
    const Heads heads = tradable_with(group.ranks[0], heads_of(group, member));
    if (heads.empty()) continue;
    const Node partner = group.ranks[member];
    pool.trade(hub.size(), heads, partner, pool.contains(partner), group.seed.split(member), row);
    std::copy_n(row, heads.size(), heads.begin());
  }
  std::copy_n(pool.to_row(), hub.size(), hub.begin());
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
