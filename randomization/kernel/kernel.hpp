#pragma once

#include <array>
#include <string>

#include "core/support/function_ref.hpp"
#include "randomization/kernel/pool_table.hpp"
#include "randomization/kernel/schedule.hpp"

// The trade kernel that all Curveball engines share.
//
// Each edge exists once, as a *message* between the positions of its ends, and waits in
// the row of the earlier one; an arc waits in that of its tail. A trade's outcome depends on the
// sets in its rows and on its seed, never on their order, the instruction set or the engine.

namespace lfrgen {

/// A node's neighbours, in [begin, end) of an array of positions. `limit - begin` is its degree; a
/// row lacks only its edges to earlier nodes of its own group.
struct Row {
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t limit;
  /// The node's position after this trade.
  Position next;
};

/// Vector loops may read this many positions past the end of a row.
inline constexpr std::size_t kPadding = 128;

/// The branch of a group's seed for all its trades at once. A single trade's is its member's index.
enum GroupBranch : Count { kWholeGroup };

/// Nodes that trade together: the first with each of the others, in order.
struct Group {
  Position* positions;
  std::span<Row> rows;
  /// The position of the first node. The others follow it.
  Position first;
  Seed seed;
  /// Edges to so many positions after the group are *held back*: they stay with their member, so
  /// their other ends need not wait for this trade.
  Position window = 0;
  /// The members' ranks if the graph has arcs, and otherwise null. Rows are complete then.
  const Node* ranks = nullptr;
};

/// Two nodes that trade their arcs, and where their rows lie in an array of heads.
struct TailPair {
  std::array<Node, 2> ranks;
  std::array<std::uint32_t, 2> starts;
  std::array<std::uint32_t, 2> sizes;
  Seed seed{0};

  std::uint32_t ends() const { return sizes[0] + sizes[1]; }
};

/// Only large groups hold edges back. The limit is part of what a seed means.
constexpr Position window_after(Count ends, Position window) { return ends >= 512 ? window : 0; }

/// One thread's working memory for trades.
class TradeKernel {
 public:
  /// Makes room for positions below `positions`.
  void prepare(Count positions);
  static std::size_t memory_for(Count positions) { return positions / 8 + 64 * kKiB; }

  /// Trades, and appends all the group's edges to `messages()`. It uses the rows up.
  void trade(const Group& group);

  /// For arcs, and a group whose `first` is 0: leaves the outcome in the rows, and sends nothing.
  void trade_in_place(const Group& group);
  /// The same for pairs without a common node and with `most_ends` heads at most, which is faster
  /// than one by one.
  void trade_in_place(Position* heads, std::span<const TailPair> pairs, std::size_t most_ends);
  /// Appends only the edges that the group holds back, and takes them off the front of the rows.
  /// It looks at each row up to `end_of(member)`, and others may be appending to them.
  void hold_back(const Group& group, FunctionRef<std::uint32_t(std::size_t)> end_of);

  /// There is room for kPadding more after them.
  std::span<Message> messages() { return {outbox_.data(), sent_}; }
  /// Forgets the messages, and gives back what a large group needed.
  void clear();

 private:
  Message* room_for_messages(std::size_t count);
  Position* room_for_work(std::size_t ends);
  void trade_and_send_arcs(Group group);

  /// One bit a position, all clear between trades.
  Buffer<std::uint32_t> marks_;
  PoolTable pool_;
  Buffer<Position> work_;
  Buffer<Message> outbox_;
  std::size_t sent_ = 0;
};

/// Highway's codes of the instruction sets that the kernel is compiled for and this CPU has.
std::vector<std::int64_t> kernel_targets();
/// The instruction set in use.
std::string kernel_target_name();

}  // namespace lfrgen
