#pragma once

#include "core/storage/external_queue.hpp"
#include "randomization/kernel/kernel.hpp"

namespace lfrgen {

/// The step that EM-CB and EM-GCB share: a group takes its messages from a priority queue and
/// trades.
class TimeForwardTrader {
 public:
  TimeForwardTrader(const DegreeSequence& degrees, Count positions, Position window)
      : degrees_(degrees), window_(window) {
    kernel_.prepare(positions);
  }

  static std::size_t memory_for(Count positions, Degree max_degree) {
    return TradeKernel::memory_for(positions) + 64 * Count{max_degree};
  }

  /// `rank` may be kNoNode.
  void add_member(Node rank, Position next) {
    const std::uint32_t begin = rows_.empty() ? 0 : rows_.back().limit;
    rows_.push_back({begin, begin, begin + (rank == kNoNode ? 0 : degrees_[rank]), next});
    ranks_.push_back(rank);
  }

  /// Trades among the members added since the last call. The messages stay valid until the next.
  std::span<const Message> trade(Position time, Seed seed, ExternalQueue<Message>& queue) {
    Position* const positions = room_for(positions_, rows_.back().limit + kPadding);
    for (; !queue.empty() && earlier(queue.top()) - time < rows_.size(); queue.pop()) {
      positions[rows_[earlier(queue.top()) - time].end++] = later(queue.top());
    }
    kernel_.clear();
    kernel_.trade({positions, rows_, time, seed, window_after(rows_.back().limit, window_),
                   degrees_.has_arcs() ? ranks_.data() : nullptr});
    rows_.clear();
    ranks_.clear();
    return kernel_.messages();
  }

 private:
  const DegreeSequence& degrees_;
  Position window_;
  TradeKernel kernel_;
  Buffer<Row> rows_;
  Buffer<Node> ranks_;
  Buffer<Position> positions_;
};

}  // namespace lfrgen
