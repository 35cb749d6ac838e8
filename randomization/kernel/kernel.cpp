#include "randomization/kernel/kernel.hpp"

#include "core/support/assertions.hpp"
#include "core/support/vector_sort.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "randomization/kernel/kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "randomization/kernel/arc_trades-inl.hpp"
#include "randomization/kernel/common_neighbours-inl.hpp"
#include "randomization/kernel/hub_pool-inl.hpp"
#include "randomization/kernel/small_groups-inl.hpp"
#include "randomization/kernel/vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {
namespace {

/// Sends the `wanted` positions with the smallest keys to `chosen`, and the others to `rest`.
HWY_INLINE Message* deal(const Position* pool, const Key* keys, std::size_t size,
                         std::size_t wanted, Position chosen, Position rest, Message* out) {
  const Positions d;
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

/// One trade. `work` has room for both rows 2.5 times.
Message* trade_pair(const Group& group, Marks marks, Position* work, Message* out) {
  Row one = group.rows[0];
  Row other = group.rows[1];
  if (other.end != other.limit) {  // The edge between the two stays.
    Position* row = group.positions + one.begin;
    const std::size_t at = find_below(row, 0, one.end - one.begin, group.first + 2);
    row[at] = group.positions[--one.end];
    *out++ = make_message(one.next, other.next);
  }
  const bool swap = one.end - one.begin > other.end - other.begin;
  const Row shorter = swap ? other : one;
  const Row longer = swap ? one : other;
  const std::span<const Position> a(group.positions + shorter.begin, shorter.end - shorter.begin);
  const std::span<const Position> b(group.positions + longer.begin, longer.end - longer.begin);

  Position* const pool = work;
  Position* const spare = work + a.size() + b.size() + kPadding / 2;
  const std::span<const Position> common = part_rows(a, b, pool, spare, marks);
  out = send_row(common.data(), common.size(), shorter.next, out);
  out = send_row(common.data(), common.size(), longer.next, out);
  const std::size_t a_size = a.size() - common.size();
  const std::size_t b_size = b.size() - common.size();
  if (a_size == 0) return send_row(pool, b_size, longer.next, out);
  auto* const keys = reinterpret_cast<Key*>(spare);
  make_keys(pool, a_size + b_size, group.first, group.seed, keys);
  return deal(pool, keys, a_size + b_size, a_size, shorter.next, longer.next, out);
}

/// Sends a finished member's edges on. One to a member that has yet to trade goes into its row.
HWY_INLINE Message* finish_member(const Group& group, std::size_t member, Position* row,
                                  std::size_t size, Message* out) {
  const Position next = group.rows[member].next;
  const auto end = static_cast<Position>(group.first + group.rows.size());
  for (std::size_t i = find_below(row, 0, size, end); i < size; i = find_below(row, i, size, end)) {
    const std::size_t other = row[i] - group.first;
    if (member != 0 && other > member) {
      group.positions[group.rows[other].end++] = static_cast<Position>(group.first + member);
    } else {
      *out++ = make_message(next, group.rows[other].next);
    }
    row[i] = row[--size];
  }
  return send_row(row, size, next, out);
}

/// The hub's trades with all its partners, each at the cost of the partner's degree. `row` has
/// room for any partner.
Message* trade_hub(const Group& group, PoolTable& table, Position* row, Message* out) {
  const std::size_t hub_size = group.rows[0].end - group.rows[0].begin;
  HubPool pool(table, hub_size + longest_partner(group), group.first);
  pool.add(group.positions + group.rows[0].begin, hub_size);

  for (std::size_t member = 1; member < group.rows.size(); ++member) {
    const Row partner = group.rows[member];
    const std::size_t size = partner.end - partner.begin;
    // The one edge that its row can lack by now is that to the hub.
    pool.trade(hub_size, {group.positions + partner.begin, size},
               static_cast<Position>(group.first + member), partner.end != partner.limit,
               group.seed.split(member), row);
    out = finish_member(group, member, row, size, out);
  }
  return finish_member(group, 0, pool.to_row(), hub_size, out);
}

}  // namespace

Message* trade_group(const Group& group, std::size_t ends, bool has_inner_edges,
                     std::uint32_t* marks, PoolTable& table, Position* work, Message* out) {
  const bool pair = group.rows.size() == 2;
  if (!has_inner_edges && ends <= (pair ? kSmallPair : kSmallGroup) &&
      trade_small(group, ends, out)) {
    return out + ends;
  }
  return pair ? trade_pair(group, Marks(marks), work, out) : trade_hub(group, table, work, out);
}

void trade_tail_pairs(Position* heads, std::span<const TailPair> pairs, std::uint32_t* marks,
                      Position* work) {
  std::array<FewHeads, 16> room;
  while (!pairs.empty()) {
    std::size_t count = 0;
    for (; count < room.size() && !pairs.empty(); pairs = pairs.subspan(1)) {
      pairs[0].ends() <= kSmallPair ? room[count++].gather(heads, pairs[0])
                                    : trade_arcs_of_pair(heads, pairs[0], Marks(marks), work);
    }
    const std::span small(room.data(), count);
    for (FewHeads& trade : small) trade.draw_keys();
    for (FewHeads& trade : small) trade.rank();
    for (FewHeads& trade : small) trade.find_places();
    for (const FewHeads& trade : small) {
      if (!trade.deal(heads)) trade_arcs_of_pair(heads, trade.pair(), Marks(marks), work);
    }
  }
}

Message* hold_back_rows(const Group& group, FunctionRef<std::uint32_t(std::size_t)> end_of,
                        Message* out) {
  const Positions d;
  const auto from = static_cast<Position>(group.first + group.rows.size());
  for (std::size_t member = 0; member < group.rows.size(); ++member) {
    Row& row = group.rows[member];
    for (std::size_t at = row.begin, end = end_of(member); at < end; at += lanes()) {
      const auto distances =
          hn::Sub(load_positions(group.positions + at, end - at), hn::Set(d, from));
      std::array<std::uint8_t, 8> bytes{};
      hn::StoreMaskBits(d, hn::Lt(distances, hn::Set(d, group.window)), bytes.data());
      std::uint32_t held = (bytes[0] | bytes[1] << 8U) & ((1U << std::min(lanes(), end - at)) - 1);
      for (; held != 0; held &= held - 1) {
        Position& neighbour = group.positions[at + std::countr_zero(held)];
        *out++ = make_message(neighbour, row.next);
        neighbour = group.positions[row.begin++];
      }
    }
  }
  return out;
}

std::int64_t own_target() { return HWY_TARGET; }

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lfrgen {

namespace {

/// Whether the group has all its edges, each once, in the row of the end that trades earlier.
bool is_ready(const Group& group) {
  const auto end = static_cast<Position>(group.first + group.rows.size());
  std::vector<std::uint32_t> inner(group.rows.size());
  for (std::size_t member = 0; member < group.rows.size(); ++member) {
    const Row& row = group.rows[member];
    if (row.end + inner[member] != row.limit) return false;
    std::vector<Position> own(group.positions + row.begin, group.positions + row.end);
    vector_sort(own);
    if (!own.empty() && own.front() <= group.first + member) return false;
    if (std::adjacent_find(own.begin(), own.end()) != own.end()) return false;
    for (auto neighbour = own.begin(); neighbour != own.end() && *neighbour < end; ++neighbour)
      ++inner[*neighbour - group.first];
  }
  return true;
}

/// Every edge is sent once, although one between two members has two of the group's ends.
std::size_t edges_of(const Group& group) {
  std::size_t edges = 0;
  for (const Row& row : group.rows) edges += row.end - row.begin;
  return edges;
}

std::size_t ends_of(const Group& group) {
  std::size_t ends = 0;
  for (const Row& row : group.rows) ends += row.limit - row.begin;
  return ends;
}

}  // namespace

HWY_EXPORT(trade_group);
HWY_EXPORT(trade_tail_pairs);
HWY_EXPORT(trade_arcs_of_hub);
HWY_EXPORT(hold_back_rows);
HWY_EXPORT(own_target);

std::vector<std::int64_t> kernel_targets() { return hwy::SupportedAndGeneratedTargets(); }

std::string kernel_target_name() { return hwy::TargetName(HWY_DYNAMIC_DISPATCH(own_target)()); }

void TradeKernel::prepare(Count positions) {
  if (marks_.size() <= positions / 32) marks_.assign(positions / 32 + 1, 0);
}

Message* TradeKernel::room_for_messages(std::size_t count) {
  if (const std::size_t needed = sent_ + count + kPadding; outbox_.size() < needed) {
    outbox_.reserve(needed + 4096);
    outbox_.resize(outbox_.capacity());
  }
  return &outbox_[sent_];
}

void TradeKernel::hold_back(const Group& group, FunctionRef<std::uint32_t(std::size_t)> end_of) {
  Message* const out = room_for_messages(ends_of(group));
  sent_ += static_cast<std::size_t>(HWY_DYNAMIC_DISPATCH(hold_back_rows)(group, end_of, out) - out);
}

Position* TradeKernel::room_for_work(std::size_t ends) {
  return room_for(work_, 2 * ends + ends / 2 + kPadding);
}

void TradeKernel::trade_in_place(const Group& group) {
  const std::size_t ends = ends_of(group);
  LFRGEN_ASSERT(group.first == 0 && edges_of(group) == ends);
  if (group.rows.size() > 2)
    HWY_DYNAMIC_DISPATCH(trade_arcs_of_hub)(group, ends, pool_, room_for_work(ends));
  if (group.rows.size() != 2) return;
  const Row one = group.rows[0];
  const Row other = group.rows[1];
  const TailPair pair{{group.ranks[0], group.ranks[1]},
                      {one.begin, other.begin},
                      {one.end - one.begin, other.end - other.begin},
                      group.seed};
  trade_in_place(group.positions, {&pair, 1}, ends);
}

void TradeKernel::trade_in_place(Position* heads, std::span<const TailPair> pairs,
                                 std::size_t most_ends) {
  HWY_DYNAMIC_DISPATCH(trade_tail_pairs)(heads, pairs, marks_.data(), room_for_work(most_ends));
}

void TradeKernel::trade_and_send_arcs(Group group) {
  group.first = 0;  // Heads are ranks, which no trade is near to.
  trade_in_place(group);
  Message* out = room_for_messages(ends_of(group));
  for (const Row& row : group.rows) {
    out = std::transform(group.positions + row.begin, group.positions + row.end, out,
                         [next = row.next](Node head) { return make_word(next, head); });
  }
  sent_ = static_cast<std::size_t>(out - outbox_.data());
}

void TradeKernel::trade(const Group& group) {
  if (group.ranks != nullptr) return trade_and_send_arcs(group);
  if (group.window > 0)
    hold_back(group, [&](std::size_t member) { return group.rows[member].end; });
  LFRGEN_HEAVY_ASSERT(is_ready(group));
  const std::size_t edges = kAssertions ? edges_of(group) : 0;
  std::size_t ends = 0;
  std::uint32_t missing = 0;
  for (const Row& row : group.rows) {
    ends += row.limit - row.begin;
    missing |= row.limit - row.end;
  }
  Message* const out = room_for_messages(ends);
  Position* const work = room_for_work(ends);
  const Message* end =
      HWY_DYNAMIC_DISPATCH(trade_group)(group, ends, missing != 0, marks_.data(), pool_, work, out);
  LFRGEN_ASSERT(end == out + edges);
  sent_ = static_cast<std::size_t>(end - outbox_.data());
}

void TradeKernel::clear() {
  sent_ = 0;
  if (sizeof(Message) * outbox_.size() + sizeof(Position) * work_.size() <= 4 * kMiB) return;
  release(outbox_);
  release(work_);
  pool_.release();
}

}  // namespace lfrgen
#endif
