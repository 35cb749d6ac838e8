#pragma once

#include <array>

#include "core/support/parallel.hpp"
#include "randomization/pgcb/plan.hpp"
#include "randomization/pgcb/rows.hpp"

namespace lfrgen {

/// Trades buckets on all workers, in batches of one bucket for each.
///
/// The workers take a batch's microchunks in order. A group that still waits for a message from
/// this batch is skipped, and stolen by whoever delivers the last. A worker with nothing to trade
/// fills the rows of the next batch.
///
/// In a team a batch has a *stripe* of such buckets for each process. All push to all buckets, and
/// send what they have for a stripe when its batch begins. Groups that wait for an earlier stripe
/// are traded along with the next batch, so that all processes have as much to do in that *step*.
/// The few that wait longer get steps of their own. A process that waits fills the next rows.
class BatchTrader {
 public:
  BatchTrader(Count positions, Count microchunk_words, Team& team);

  std::size_t buckets_a_batch() const { return workers_.size() * team_.size(); }

  void run(const PgcbRound& round, const BucketRun& run, Progress& progress);

 private:
  class Tasks;

  struct Worker {
    TradeKernel kernel;
    Buffer<Message> near;
    std::vector<Position> stolen;
  };

  struct Batch {
    /// Of all processes.
    BucketRun buckets;
    /// Of this one's stripe, or null if the batch ends before that.
    BatchRows* rows;
  };

  BatchRows* open(const BucketRun& run, std::size_t bucket);
  void complete(const Batch& batch);
  /// Both return whether any process has sent a message.
  bool step(const std::optional<Batch>& begun, const std::optional<Batch>& fresh);
  bool ship(const std::optional<Batch>& begun, const std::optional<Batch>& fresh);
  void trade_what_is_ready();
  bool fill_ahead() { return next_rows_ != nullptr && next_rows_->fill_ahead(); }
  /// For rows that are filled already.
  void deliver_late(std::span<const Message> messages);
  void work(ForkJoin& steps);
  bool trade_next(Worker& worker);
  void trade(Position group, Worker& worker);
  void flush(Worker& worker);
  void offer(Position group);
  /// Under the lock.
  void add_offer(Position group);
  std::optional<Position> take_offer();

  Count positions_in_use_;
  Count microchunk_words_;
  Team& team_;
  PerWorker<Worker> workers_;
  std::array<BatchRows, batches_held(2)> storage_;
  const PgcbRound* round_ = nullptr;
  Tasks* tasks_ = nullptr;
  BatchRows* rows_ = nullptr;
  /// Null if this process has no stripe in the next batch.
  BatchRows* next_rows_ = nullptr;
  alignas(128) std::atomic<std::size_t> next_microchunk_{0};

  /// Large stolen groups, and those that another stripe has made ready, for any worker to take.
  alignas(128) std::mutex mutex_;
  std::vector<Position> offers_;
  std::atomic<bool> has_offers_{false};
  std::atomic<std::size_t> working_{0};
};

}  // namespace lfrgen
