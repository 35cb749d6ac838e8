#pragma once

#include <array>

#include "core/support/parallel.hpp"
#include "randomization/pgcb/rows.hpp"

namespace lfrgen {

/// Trades buckets on all workers, in batches of one bucket for each.
///
/// The workers take a batch's microchunks in order. A group that still waits for a message from
/// this batch is skipped, and stolen by whoever delivers the last. A worker with nothing to trade
/// fills the rows of the next batch.
class BatchTrader {
 public:
  BatchTrader(Count positions, Count microchunk_words);

  void run(const PgcbRound& round, const BucketRun& run, Progress& progress);

 private:
  class Tasks;

  struct Worker {
    TradeKernel kernel;
    Buffer<Message> near;
    std::vector<Position> stolen;
  };

  void trade_batch();
  void work(ForkJoin& steps);
  bool trade_next(Worker& worker);
  void trade(Position group, Worker& worker);
  void flush(Worker& worker);
  void offer(Position group);
  std::optional<Position> take_offer();

  Count positions_in_use_;
  Count microchunk_words_;
  PerWorker<Worker> workers_;
  std::array<BatchRows, 2> storage_;
  const PgcbRound* round_ = nullptr;
  Tasks* tasks_ = nullptr;
  BatchRows* rows_ = nullptr;
  /// Null in the last batch.
  BatchRows* next_rows_ = nullptr;
  alignas(128) std::atomic<std::size_t> next_microchunk_{0};

  /// Large stolen groups, for any worker to take.
  alignas(128) std::mutex mutex_;
  std::vector<Position> offers_;
  std::atomic<bool> has_offers_{false};
  std::atomic<std::size_t> working_{0};
};

}  // namespace lfrgen
