#include "randomization/kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "randomization/kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "randomization/small_groups-inl.hpp"
#include "randomization/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {
namespace {

/// A set of names in the kernel's bitmap.
class Marks {
 public:
  explicit Marks(std::uint32_t* words) : words_(words) {}

  /// Removes a name, and tells whether it was there.
  HWY_INLINE bool take(Name name) const {
    const std::uint32_t word = words_[name / 32];
    return (words_[name / 32] = word & ~(1U << name % 32)) != word;
  }
  HWY_INLINE void flip(Name name) const { words_[name / 32] ^= 1U << name % 32; }
  HWY_INLINE void flip(const Name* names, std::size_t size) const {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) flip(names[i]);
  }
  /// Clears a set that holds no other names.
  HWY_INLINE void clear(const Name* names, std::size_t size) const {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) words_[names[i] / 32] = 0;
  }

  HWY_INLINE hn::Mask<Names> operator()(NameVector names) const {
    const Names d;
    const NameVector words =
        hn::GatherIndex(d, words_, hn::BitCast(Keys(), hn::ShiftRight<5>(names)));
    return hn::TestBit(words, hn::Set(d, 1) << hn::And(names, hn::Set(d, 31)));
  }

 private:
  std::uint32_t* words_;
};

/// Sends the `wanted` names with the smallest keys to `chosen`, and the others to `rest`.
HWY_INLINE Edge* deal(const Name* pool, const Key* keys, std::size_t size, std::size_t wanted,
                      Name chosen, Name rest, Edge* out) {
  const Names d;
  const Keys k;
  const auto bound = hn::Set(k, find_threshold(keys, size, wanted));
  for (std::size_t i = 0; i < size; i += lanes()) {
    const auto order = hn::LoadU(k, keys + i);
    const auto owners = hn::IfThenElse(hn::RebindMask(d, hn::Lt(order, bound)), hn::Set(d, chosen),
                                       hn::Set(d, rest));
    store_messages(hn::LoadU(d, pool + i), owners, out + i);
  }
  return out + size;
}

/// One trade. `work` has room for twice both rows.
Edge* trade_pair(const Group& group, Marks marks, Name* work, Edge* out) {
  Row one = group.rows[0];
  Row other = group.rows[1];
  if (other.end != other.limit) {  // The edge between the two stays.
    Name* row = group.names + one.begin;
    const std::size_t at = find_below(row, 0, one.end - one.begin, group.first + 2);
    row[at] = group.names[--one.end];
    *out++ = make_edge(one.next, other.next);
  }
  const bool swap = one.end - one.begin > other.end - other.begin;
  const Row shorter = swap ? other : one;
  const Row longer = swap ? one : other;
  const Name* const a = group.names + shorter.begin;
  const Name* const b = group.names + longer.begin;
  std::size_t a_size = shorter.end - shorter.begin;
  std::size_t b_size = longer.end - longer.begin;

  Name* const pool = work;
  Name* const spare = work + a_size + b_size + kPadding / 2;
  marks.flip(a, a_size);
  const std::size_t common = split_row(b, b_size, spare, pool, marks);
  b_size -= common;
  if (common == 0) {
    copy_row(a, a_size, pool + b_size);
  } else {
    out = send_row(spare, common, longer.next, send_row(spare, common, shorter.next, out));
    marks.flip(spare, common);
    a_size = split_row(a, a_size, pool + b_size, spare, marks);
  }
  marks.clear(pool + b_size, a_size);
  if (a_size == 0) return send_row(pool, b_size, longer.next, out);
  auto* const keys = reinterpret_cast<Key*>(spare);
  make_keys(pool, a_size + b_size, group.first, group.seed, keys);
  return deal(pool, keys, a_size + b_size, a_size, shorter.next, longer.next, out);
}

/// Sends a finished member's edges on. One to a member that has yet to trade goes into its row.
HWY_INLINE Edge* finish_member(const Group& group, std::size_t member, Name* row, std::size_t size,
                               Edge* out) {
  const Name next = group.rows[member].next;
  const auto end = static_cast<Name>(group.first + group.rows.size());
  for (std::size_t i = find_below(row, 0, size, end); i < size; i = find_below(row, i, size, end)) {
    const std::size_t other = row[i] - group.first;
    if (member != 0 && other > member) {
      group.names[group.rows[other].end++] = static_cast<Name>(group.first + member);
    } else {
      *out++ = make_edge(next, group.rows[other].next);
    }
    row[i] = row[--size];
  }
  return send_row(row, size, next, out);
}

/// The hub's trades with all its partners, each at the cost of the partner's degree.
///
/// The hub's row stays in `pool`, and marked. A partner adds its own tradable neighbours and draws
/// as many back at random. What may not be traded is unmarked meanwhile, and never accepted.
/// `work` has room for twice all rows.
Edge* trade_hub(const Group& group, std::size_t ends, Marks marks, Name* work, Edge* out) {
  const std::size_t hub_size = group.rows[0].end - group.rows[0].begin;
  Name* const pool = work;
  Name* const spare = work + ends + kPadding / 2;
  order_row(group.names + group.rows[0].begin, hub_size, group.first, pool, spare);
  marks.flip(pool, hub_size);
  Draws draws(group.seed);

  for (std::size_t member = 1; member < group.rows.size(); ++member) {
    const Row partner = group.rows[member];
    const std::size_t size = partner.end - partner.begin;
    Name* const added = pool + hub_size;
    order_row(group.names + partner.begin, size, group.first, added, spare);
    Name* const row = spare;  // The common neighbours, and then the drawn ones.
    const std::size_t common = split_row(added, size, row, added, marks);
    const auto own = static_cast<Name>(group.first + member);
    const bool adjacent = partner.end != partner.limit;
    if (adjacent) marks.flip(own);
    marks.flip(row, common);
    marks.flip(added, size - common);
    Name* drawn = row + common;
    for (std::size_t pooled = hub_size + size - common; pooled > hub_size;) {
      Name& slot = pool[draws.below(pooled)];
      const Name name = slot;
      if (!marks.take(name)) [[unlikely]]
        continue;
      *drawn++ = name;
      slot = pool[--pooled];
    }
    if (adjacent) marks.flip(own);
    marks.flip(row, common);
    out = finish_member(group, member, row, size, out);
  }
  marks.clear(pool, hub_size);
  return finish_member(group, 0, pool, hub_size, out);
}

}  // namespace

Edge* trade_group(const Group& group, std::size_t ends, bool has_inner_edges, std::uint32_t* marks,
                  Name* work, Edge* out) {
  const bool pair = group.rows.size() == 2;
  if (!has_inner_edges && ends <= (pair ? kSmallPair : kSmallGroup) &&
      trade_small(group, ends, out)) {
    return out + ends;
  }
  return pair ? trade_pair(group, Marks(marks), work, out)
              : trade_hub(group, ends, Marks(marks), work, out);
}

std::int64_t own_target() { return HWY_TARGET; }

std::size_t take_below(Edge* messages, std::size_t from, std::size_t size, Edge bound,
                       Buffer<Edge>& taken) {
  const hn::ScalableTag<Edge> d;
  while (from < size) {
    const auto lane =
        hn::FindFirstTrue(d, hn::Lt(hn::LoadU(d, messages + from), hn::Set(d, bound)));
    from += lane < 0 ? hn::Lanes(d) : static_cast<std::size_t>(lane);
    if (lane < 0 || from >= size) continue;
    taken.push_back(messages[from]);
    messages[from] = messages[--size];
  }
  return size;
}

std::size_t split_at(std::span<const Edge> messages, Edge bound, Edge shift, Edge* low,
                     Edge* high) {
  const hn::ScalableTag<Edge> d;
  std::size_t lows = 0;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= messages.size(); i += hn::Lanes(d)) {
    const auto block = hn::LoadU(d, &messages[i]);
    const auto below = hn::Lt(block, hn::Set(d, bound));
    hn::StoreU(hn::Compress(block, below), d, low + lows);
    hn::StoreU(hn::Compress(hn::Sub(block, hn::Set(d, shift)), hn::Not(below)), d, high + i - lows);
    lows += hn::CountTrue(d, below);
  }
  for (; i < messages.size(); ++i) {
    low[lows] = messages[i];
    high[i - lows] = messages[i] - shift;
    lows += messages[i] < bound ? 1 : 0;
  }
  return lows;
}

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lfrgen {

HWY_EXPORT(trade_group);
HWY_EXPORT(take_below);
HWY_EXPORT(split_at);
HWY_EXPORT(own_target);

std::vector<std::int64_t> kernel_targets() { return hwy::SupportedAndGeneratedTargets(); }

std::string kernel_target_name() { return hwy::TargetName(HWY_DYNAMIC_DISPATCH(own_target)()); }

void TradeKernel::prepare(Count names) {
  if (marks_.size() <= names / 32) marks_.assign(names / 32 + 1, 0);
}

void TradeKernel::trade(const Group& group) {
  std::size_t ends = 0;
  std::uint32_t missing = 0;
  for (const Row& row : group.rows) {
    ends += row.limit - row.begin;
    missing |= row.limit - row.end;
  }
  if (const std::size_t needed = sent_ + ends + kPadding; outbox_.size() < needed) {
    outbox_.reserve(needed + 4096);
    outbox_.resize(outbox_.capacity());
  }
  Name* const work = room_for(work_, 2 * ends + kPadding);
  const Edge* end = HWY_DYNAMIC_DISPATCH(trade_group)(group, ends, missing != 0, marks_.data(),
                                                      work, &outbox_[sent_]);
  sent_ = static_cast<std::size_t>(end - outbox_.data());
}

void TradeKernel::take_near(std::size_t from, Name horizon, Buffer<Edge>& near) {
  sent_ = HWY_DYNAMIC_DISPATCH(take_below)(outbox_.data(), from, sent_, make_arc(horizon, 0), near);
}

void TradeKernel::clear() {
  sent_ = 0;
  if (outbox_.size() <= 2 * kMiB / sizeof(Edge)) return;
  release(outbox_);
  release(work_);
}

std::size_t split_messages(std::span<const Edge> messages, Name boundary, Name shift, Edge* low,
                           Edge* high) {
  return HWY_DYNAMIC_DISPATCH(split_at)(messages, make_arc(boundary, 0), make_arc(shift, shift),
                                        low, high);
}

}  // namespace lfrgen
#endif
