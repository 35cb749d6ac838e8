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
  if (heads.empty()) return false;
  const std::size_t last = (heads.size() - 1) / lanes() * lanes();
  auto found = ranks(load_row(&heads[last], heads.size() - last));
  for (std::size_t i = 0; i < last; i += lanes())
    found = hn::Or(found, ranks(hn::LoadU(Positions(), &heads[i])));
  return !hn::AllFalse(Positions(), found);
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

/// A trade of up to kSmallPair heads, with the same outcome as the general one: the rank of a
/// head's key is its place in the two rows, the shorter first. Each step waits for the one before,
/// so the processor is kept busy only if it is taken for several trades in a row.
class FewHeads {
 public:
  HWY_INLINE void gather(const Position* heads, const TailPair& pair) {
    pair_ = &pair;
    const std::size_t shorter = pair.sizes[0] > pair.sizes[1] ? 1 : 0;
    shorter_ = pair.sizes[shorter];
    size_ = pair.ends();
    starts_ = {pair.starts[shorter], pair.starts[1 - shorter] - shorter_};
    copy_row(heads + pair.starts[shorter], shorter_, pool_.data());
    copy_row(heads + pair.starts[1 - shorter], size_ - shorter_, pool_.data() + shorter_);
  }

  HWY_INLINE void draw_keys() { make_keys(pool_.data(), size_, 0, pair_->seed, keys_.data()); }
  HWY_INLINE void rank() { rank_keys(keys_.data(), size_, reinterpret_cast<Key*>(places_.data())); }

  /// The ranks add up to less if the two share a head, and an arc between them counts as such.
  HWY_INLINE void find_places() {
    const Positions d;
    PositionVector sums = hn::Zero(d);
    Position i = 0;
    for (; i < size_; i += static_cast<Position>(lanes())) {
      const PositionVector heads = hn::Load(d, &pool_[i]);
      const PositionVector ranks = hn::Load(d, &places_[i]);
      const auto are_tails = hn::Or(hn::Eq(heads, hn::Set(d, pair_->ranks[0])),
                                    hn::Eq(heads, hn::Set(d, pair_->ranks[1])));
      sums = hn::Add(hn::Add(sums, ranks), hn::VecFromMask(d, are_tails));
      const auto are_early =
          hn::Lt(hn::BitCast(Keys(), ranks), hn::Set(Keys(), static_cast<Key>(shorter_)));
      hn::Store(hn::Add(ranks, hn::IfThenElse(hn::RebindMask(d, are_early), hn::Set(d, starts_[0]),
                                              hn::Set(d, starts_[1]))),
                d, &places_[i]);
    }
    is_plain_ =
        hn::GetLane(hn::SumOfLanes(d, sums)) == size_ * (size_ - 1) / 2 + (i - size_) * size_;
  }

  HWY_INLINE bool deal(Position* heads) const {
    if (!is_plain_) return false;
#pragma GCC unroll 4
    for (std::size_t i = 0, size = size_; i < size; ++i) heads[places_[i]] = pool_[i];
    return true;
  }

  const TailPair& pair() const { return *pair_; }

 private:
  template <class T>
  using ByHead = std::array<T, kSmallPair + 16>;

  alignas(64) ByHead<Position> pool_;
  alignas(64) ByHead<Key> keys_;
  alignas(64) ByHead<Position> places_;
  const TailPair* pair_;
  std::array<Position, 2> starts_;
  Position shorter_;
  Position size_;
  bool is_plain_;
};

/// One trade. `work` has room for both rows 2.5 times.
inline void trade_arcs_of_pair(Position* heads, const TailPair& pair, Marks marks, Position* work) {
  Heads shorter = tradable_with(pair.ranks[1], {heads + pair.starts[0], pair.sizes[0]});
  Heads longer = tradable_with(pair.ranks[0], {heads + pair.starts[1], pair.sizes[1]});
  if (shorter.size() > longer.size()) std::swap(shorter, longer);
  if (shorter.empty()) return;
  const std::size_t ends = shorter.size() + longer.size();
  Position* const spare = work + ends + kPadding / 2;
  const std::span<const Position> common = part_rows(shorter, longer, work, spare, marks);
  if (common.size() == shorter.size()) return;
  for (Heads* const row : {&shorter, &longer}) {
    std::copy(common.begin(), common.end(), row->begin());
    *row = row->subspan(common.size());
  }
  const std::size_t size = shorter.size() + longer.size();
  auto* const keys = reinterpret_cast<Key*>(spare);
  make_keys(work, size, 0, pair.seed, keys);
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
