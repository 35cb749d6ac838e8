#pragma once

#include "core/storage/external_queue.hpp"
#include "randomization/kernel/kernel.hpp"

namespace lfrgen {

/// The step that EM-CB and EM-GCB share: a group takes its messages from a priority queue and
/// trades.
class TimeForwardTrader {
 public:
  TimeForwardTrader(Count positions, Position window) : window_(window) {
    kernel_.prepare(positions);
  }

  static std::size_t memory_for(Count positions, Degree max_degree) {
    return TradeKernel::memory_for(positions) + 64 * Count{max_degree};
  }

  void add_member(Degree degree, Position next) {
    const std::uint32_t begin = rows_.empty() ? 0 : rows_.back().limit;
    rows_.push_back({begin, begin, begin + degree, next});
  }

  /// Trades among the members added since the last call. The messages stay valid until the next.
  std::span<const Message> trade(Position time, Seed seed, ExternalQueue<Message>& queue) {
    Position* const positions = room_for(positions_, rows_.back().limit + kPadding);
    for (; !queue.empty() && earlier(queue.top()) - time < rows_.size(); queue.pop()) {
      positions[rows_[earlier(queue.top()) - time].end++] = later(queue.top());
    }
    kernel_.clear();
    kernel_.trade({positions, rows_, time, seed, window_after(rows_.back().limit, window_)});
    rows_.clear();
    return kernel_.messages();
  }

 private:
  Position window_;
  TradeKernel kernel_;
  Buffer<Row> rows_;
  Buffer<Position> positions_;
};

}  // namespace lfrgen
