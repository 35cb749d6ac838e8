#include "randomization/curveball/row_table.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include "core/support/assertions.hpp"
#include "core/support/opaque.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

constexpr Count kArcsATask = 32 * kKiB;
constexpr Node kRanksAtOnce = 256;

}  // namespace

/// One thread's trades. Each returns the arcs that took part.
class RowTable::Trader {
 public:
  void prepare(RowTable& table, Node nodes, Seed seed) {
    table_ = &table;
    seeds_ = trade_seeds(seed);
    kernel_.prepare(nodes);
  }

  Count trade(std::span<const Node> members, Count time) {
    Row* const rows = room_for(rows_, members.size());
    Count arcs = 0;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const std::uint32_t* const start = start_of(members[i]);
      rows[i] = {start[0], start[1], start[1], 0};
      arcs += start[1] - start[0];
    }
    kernel_.trade_in_place(
        {table_->heads_.data(), {rows, members.size()}, 0, seeds_.split(time), 0, members.data()});
    return arcs;
  }

  /// Takes the pairs by their first ranks. Both rows then move through memory in order, and their
  /// lengths change so seldom that jumps on them are predicted.
  Count trade_pairs(const Round& round, Node begin, Node end, Count time) {
    std::array<Round::Pair, kRanksAtOnce> pairs;
    Count arcs = 0;
    for (; begin < end; begin += kRanksAtOnce) {
      const std::size_t count =
          round.pairs_from(begin, std::min(end, begin + kRanksAtOnce), pairs.data());
      std::uint32_t most = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const std::uint32_t* const one = &table_->starts_[pairs[i].ranks[0]];
        const std::uint32_t* const other = &table_->starts_[pairs[i].ranks[1]];
        tails_[i] = {pairs[i].ranks,
                     {one[0], other[0]},
                     {one[1] - one[0], other[1] - other[0]},
                     seeds_.split(time + pairs[i].position)};
        arcs += tails_[i].ends();
        most = std::max(most, tails_[i].ends());
      }
      kernel_.trade_in_place(table_->heads_.data(), {tails_.data(), count}, most);
    }
    return arcs;
  }

  Count trade_groups(const Round& round, Position begin, Position end, Count time) {
    const Position offset = round.start(begin);
    const std::span members(room_for(members_, round.start(end) - offset),
                            round.start(end) - offset);
    round.nodes(begin, end, members.data());
    for (const Node rank : members) __builtin_prefetch(start_of(rank));
    for (const Node rank : members) prefetch_to_write(&table_->heads_[*start_of(rank)]);
    Count arcs = 0;
    for (Position group = begin; group < end; ++group) {
      const Position start = round.start(group);
      arcs += trade(members.subspan(start - offset, round.start(group + 1) - start), time + start);
    }
    return arcs;
  }

  void tidy() { kernel_.clear(); }

 private:
  const std::uint32_t* start_of(Node rank) const {
    return &table_->starts_[std::min<std::size_t>(rank, table_->starts_.size() - 2)];
  }

  RowTable* table_ = nullptr;
  Seed seeds_{0};
  TradeKernel kernel_;
  Buffer<Row> rows_;
  std::array<TailPair, kRanksAtOnce> tails_{};
  Buffer<Node> members_;
};

// A row's start is at its end at first, and has come down to its place when all arcs are in.
RowTable::RowTable(const DegreeSequence& degrees, EdgeStream arcs, Progress& progress)
    : heads_(degrees.edges() + kPadding), starts_(Count{degrees.connected()} + 2) {
  LFRGEN_ALWAYS_ASSERT(can_hold(degrees) && arcs.size() == degrees.edges());
  std::uint32_t end = 0;
  auto start = starts_.begin();
  for (const ValueGroup group : degrees.groups()) {
    if (group.value > 0)
      start = std::generate_n(start, group.count, [&] { return end += group.value; });
  }
  std::fill(start, starts_.end(), end);
  arcs.drain([&](std::span<const Edge> block) {
    progress.check();
    place(block);
  });
  LFRGEN_ASSERT(starts_.front() == 0);
}

// Every start lists the arcs of a tail together, so one atomic step serves many.
void RowTable::place(std::span<const Edge> arcs) {
  for (auto run = arcs.begin(); run != arcs.end();) {
    const Node tail = first(*run);
    const auto end = std::find_if(run, arcs.end(), [&](Edge arc) { return first(arc) != tail; });
    const auto size = static_cast<std::uint32_t>(end - run);
    const std::uint32_t above =
        std::atomic_ref(starts_[tail]).fetch_sub(size, std::memory_order_relaxed);
    std::transform(std::exchange(run, end), end, &heads_[above - size], second);
  }
}

std::size_t RowTable::read(std::span<Edge> out) {
  std::size_t size = 0;
  while (size < out.size() && at_ < starts_.back()) {
    if (at_ == starts_[tail_ + 1]) ++tail_;
    const auto count = static_cast<std::uint32_t>(
        std::min<std::size_t>(starts_[tail_ + 1] - at_, out.size() - size));
    std::transform(&heads_[at_], &heads_[at_ + count], &out[size],
                   [tail = tail_](Node head) { return make_arc(tail, head); });
    at_ += count;
    size += count;
  }
  return size;
}

std::size_t RowTable::serial_memory(const DegreeSequence& degrees) {
  return memory_for(degrees) + Round::memory_for(degrees.connected()) +
         TradeKernel::memory_for(degrees.nodes()) + 64 * Count{degrees.max()};
}

EdgeStream RowTable::trade_serially(const Chain& chain, EdgeStream arcs, Progress& progress) {
  auto table = std::make_unique<RowTable>(*chain.degrees, std::move(arcs), progress);
  Trader trader;
  trader.prepare(*table, chain.degrees->nodes(), chain.seed);
  Count time = 0;
  chain.sequence()->visit([&](std::span<const Node> members, std::span<const Position> sizes) {
    Count traded = 0;
    for (const Position size : sizes) {
      traded += trader.trade(members.first(size), std::exchange(time, time + size));
      members = members.subspan(size);
    }
    progress.advance(traded);
  });
  return {std::move(table), chain.degrees->edges()};
}

EdgeStream RowTable::trade_side_by_side(const Chain& chain, EdgeStream arcs, Progress& progress) {
  const DegreeSequence& degrees = *chain.degrees;
  auto table = std::make_unique<RowTable>(degrees, std::move(arcs), progress);
  PerWorker<Trader> traders;
  Count time = 0;
  for (std::uint32_t index = 0; index < chain.rounds; ++index) {
    const Round round = chain.schedule().round(index);
    const Count parts = round.is_global() ? degrees.connected() : round.groups();
    const std::size_t grain = divide_up(parts * kArcsATask, degrees.edges());
    parallel_ranges(parts, grain, [&](std::size_t from, std::size_t to) {
      Trader& trader = traders.local();
      trader.prepare(*table, degrees.nodes(), chain.seed);
      const auto begin = static_cast<Index>(from);
      const auto end = static_cast<Index>(to);
      progress.advance(round.is_global() ? trader.trade_pairs(round, begin, end, time)
                                         : trader.trade_groups(round, begin, end, time));
      trader.tidy();
    });
    time += round.positions();
  }
  return {std::move(table), degrees.edges()};
}

}  // namespace lfrgen
