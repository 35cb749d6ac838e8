#pragma once

#include "core/storage/external.hpp"
#include "randomization/kernel/kernel.hpp"

namespace lfrgen {

/// The step that EM-CB and EM-GCB share: a group takes its messages from a priority queue and
/// trades.
class TimeForwardTrader {
 public:
  explicit TimeForwardTrader(Count names) { kernel_.prepare(names); }

  static std::size_t memory_for(Count names, Degree max_degree) {
    return TradeKernel::memory_for(names) + 64 * Count{max_degree};
  }

  void add_member(Degree degree, Name next) {
    const std::uint32_t begin = rows_.empty() ? 0 : rows_.back().limit;
    rows_.push_back({begin, begin, begin + degree, next});
  }

  /// Trades among the members added since the last call. The messages stay valid until the next.
  std::span<const Edge> trade(Name time, Seed seed, ExternalQueue<Edge>& queue) {
    Name* const names = room_for(names_, rows_.back().limit + kPadding);
    for (; !queue.empty() && first(queue.top()) - time < rows_.size(); queue.pop()) {
      names[rows_[first(queue.top()) - time].end++] = second(queue.top());
    }
    kernel_.clear();
    kernel_.trade({names, rows_, time, seed});
    rows_.clear();
    return kernel_.messages();
  }

 private:
  TradeKernel kernel_;
  Buffer<Row> rows_;
  Buffer<Name> names_;
};

}  // namespace lfrgen
