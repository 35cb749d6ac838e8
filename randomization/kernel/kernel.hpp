#pragma once

#include <string>

#include "randomization/kernel/pool_table.hpp"
#include "randomization/kernel/schedule.hpp"

// The trade kernel that all Curveball engines share.
//
// Each edge exists once, as a *message* between the positions of its ends, and waits in
// the row of the earlier one. A trade's outcome depends on the sets in its rows and on its seed,
// never on their order, the instruction set or the engine.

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

/// Nodes that trade together: the first with each of the others in turn.
struct Group {
  Position* positions;
  std::span<Row> rows;
  /// The position of the first node. The others follow it.
  Position first;
  Seed seed;
};

/// One thread's working memory for trades.
class TradeKernel {
 public:
  /// Makes room for positions below `positions`.
  void prepare(Count positions);
  static std::size_t memory_for(Count positions) { return positions / 8 + 64 * kKiB; }

  /// Trades, and appends all the group's edges to `messages()`. It uses the rows up.
  void trade(const Group& group);

  /// There is room for kPadding more after them.
  std::span<Message> messages() { return {outbox_.data(), sent_}; }
  /// Forgets the messages, and gives back what a large group needed.
  void clear();

 private:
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
