#pragma once

#include "core/storage/context.hpp"
#include "randomization/kernel/kernel.hpp"
#include "randomization/kernel/trade_sequence.hpp"

namespace lfrgen {

/// IM-CB: any trade sequence on an adjacency array. O(n + turns + the degrees traded) time.
class ImCurveball {
 public:
  /// Both as in a Schedule.
  explicit ImCurveball(Position window = 0, std::span<const Node> ids = {})
      : window_(window), ids_(ids) {}

  static std::size_t memory_for(const DegreeSequence& degrees, Count turns);

  /// Replaces `edges`, which are between ranks, by the result, in no particular order.
  void run(const DegreeSequence& degrees, const TradeSequence& trades, Seed seed,
           std::span<Edge> edges, Progress& progress);

 private:
  void load_trades(const DegreeSequence& degrees, const TradeSequence& trades, const Round& last);
  void load_edges(const DegreeSequence& degrees, std::span<const Edge> edges);
  void deliver(std::span<const Message> messages);

  Position window_;
  std::span<const Node> ids_;
  /// By position. After the turns come the nodes' final positions.
  Buffer<Node> node_at_;
  Buffer<Position> successor_;
  Buffer<Position> group_sizes_;
  /// By rank, and one more for empty turns. `next` is the node's current position.
  Buffer<Row> rows_;
  Buffer<Position> positions_;
  Buffer<Row> group_;
  TradeKernel kernel_;
};

}  // namespace lfrgen
