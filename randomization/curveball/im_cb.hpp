#pragma once

#include "core/storage/context.hpp"
#include "randomization/kernel/kernel.hpp"
#include "randomization/kernel/trade_sequence.hpp"

namespace lfrgen {

/// IM-CB: any trade sequence on an adjacency array. O(n + slots + the degrees traded) time.
class ImCurveball {
 public:
  static std::size_t memory_for(const DegreeSequence& degrees, Count slots);

  /// Replaces `edges`, which are between ranks, by the result, in no particular order.
  void run(const DegreeSequence& degrees, const TradeSequence& trades, Seed seed,
           std::span<Edge> edges, Progress& progress);

 private:
  void load_trades(const DegreeSequence& degrees, const TradeSequence& trades);
  void load_edges(const DegreeSequence& degrees, std::span<const Edge> edges);
  void deliver(std::span<const Edge> messages);

  /// By name. After the slots come the nodes' final names, in the order of their ranks.
  Buffer<Node> node_at_;
  Buffer<Name> successor_;
  Buffer<Name> group_sizes_;
  /// By rank, and one more for empty slots. `next` is the node's current name.
  Buffer<Row> rows_;
  Buffer<Name> names_;
  Buffer<Row> group_;
  TradeKernel kernel_;
};

}  // namespace lfrgen
