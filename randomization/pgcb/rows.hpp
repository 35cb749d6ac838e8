#pragma once

#include <deque>
#include <optional>

#include "core/storage/buckets.hpp"
#include "core/support/fork_join.hpp"
#include "randomization/kernel/kernel.hpp"

namespace lfrgen {

/// One round of EM-PGCB as a batch sees it.
struct PgcbRound {
  const DegreeSequence& degrees;
  const Round& order;
  const Round& next_order;
  Seed seeds;
  /// The time of position 0.
  Count time;
  Position window;
  /// Takes the messages for later batches, from many threads.
  WordVisitor send;
};

/// Consecutive buckets: bucket i has the groups [groups[i], groups[i + 1]), after ends[i] edge
/// ends.
struct BucketRun {
  Buckets& buckets;
  /// The index in `buckets` of bucket 0.
  std::size_t first;
  std::span<const Position> groups;
  std::span<const Count> ends;

  std::size_t size() const { return groups.size() - 1; }
  Count edge_ends() const { return ends.back() - ends.front(); }
  BucketRun slice(std::size_t from, std::size_t most) const {
    const std::size_t bounds = std::min(most, size() - from) + 1;
    return {buckets, first + from, groups.subspan(from, bounds), ends.subspan(from, bounds)};
  }
};

/// The rows of one batch, filled from its buckets.
class BatchRows {
 public:
  void open(const PgcbRound& round, const BucketRun& run, Count microchunk_words);
  /// Does a little of the filling, while others may still push to the buckets or call this too.
  /// Returns false if there is nothing to do now.
  bool fill_ahead();
  /// Does the rest on all workers. Nobody else may use the buckets.
  void fill();

  /// The groups at which microchunks start, and the end.
  std::span<const Position> microchunks() const { return cuts_; }
  /// The first position after the batch.
  Position horizon() const { return horizon_; }
  /// Messages from this round are for the next. So `hold_back` has found all that there is, unless
  /// the window reaches into that.
  Group group(Position group) {
    const Position position = round_->order.start(group);
    const std::span<Row> rows = rows_of(group);
    const bool is_late = position + rows.size() + round_->window > round_->order.positions();
    return {positions_.data(),
            rows,
            position,
            round_->seeds.split(round_->time + position),
            is_late ? window_after(ends_of(group), round_->window) : 0,
            round_->degrees.has_arcs() ? &ranks_[position - first_position_] : nullptr};
  }
  /// Of its nodes' degrees, whatever it has held back.
  std::uint32_t ends_of(Position group) {
    const std::span<const Row> rows = rows_of(group);
    return rows.back().limit - (group == first_group_ ? 0 : rows.data()[-1].limit);
  }
  /// Lets the kernel take what the group holds back, as far as that was there when the batch began.
  /// Returns whether it holds back at all.
  bool hold_back(Position group, TradeKernel& kernel);

  /// Asks for the start of the rows of the groups [begin, end), which another core may have filled.
  void prefetch(Position begin, Position end);

  // A group is ready when its microchunk has reached it and all its messages are there. Of all
  // calls of these two, from any threads, exactly one reports that.

  bool reach(Position group) {
    const std::atomic_ref pending(pending_[group - first_group_]);
    return pending.load(std::memory_order_acquire) == 1 ||
           pending.fetch_sub(1, std::memory_order_acq_rel) == 1;
  }
  /// Takes messages from inside the batch, and appends the groups that they make ready.
  void deliver(std::span<const Message> messages, std::vector<Position>& ready);
  // Only while the SpanMeter is on do these know of the messages that were delivered to a group.
  bool awaited(Position group) {
    return !senders_.empty() && senders_[group - first_group_].path() > 0;
  }
  void follow_senders(Position group) {
    if (!senders_.empty()) SpanMeter::follow(senders_[group - first_group_].path());
  }

  /// Whether no group waits for a message. Nobody may be trading.
  bool is_complete() const;

 private:
  /// One bucket, which one worker at a time fills in.
  struct alignas(128) Part {
    std::atomic<bool> busy{false};
    /// The edge ends not yet placed, or 0 once there is no full block to place ahead.
    std::atomic<Count> left{0};
    Ordering order;
    bool laid_out = false;
    std::vector<Position> cuts;
    Buffer<Message> spare;
    /// The messages of one block with both ends in the bucket.
    Buffer<Message> inside;
  };

  std::span<Row> rows_of(Position group) {
    const Position start = round_->order.start(group);
    return {&rows_[start - first_position_], round_->order.start(group + 1) - start};
  }
  /// The index in `rows_` of a part's first row.
  Position first_row(std::size_t part) const {
    return round_->order.start(run_->groups[part]) - first_position_;
  }
  void lay_out(std::size_t part);
  void cut_microchunks(std::size_t part);
  void scatter(std::size_t part, Block& block);
  void close(std::size_t part);

  const PgcbRound* round_ = nullptr;
  std::optional<BucketRun> run_;
  Count microchunk_words_ = 0;
  Position first_group_ = 0;
  Position first_position_ = 0;
  Position horizon_ = 0;
  std::deque<Part> parts_;

  /// By position in the batch. A row's end is kept in `fill_` until `close`: more fit the cache.
  Buffer<Row> rows_;
  Buffer<std::uint32_t> fill_;
  Buffer<Position> group_at_;
  /// Only for arcs.
  Buffer<Node> ranks_;
  /// By group in the batch: its missing messages, and one more until its microchunk reaches it.
  Buffer<std::uint32_t> pending_;
  std::vector<Ordering> senders_;
  Buffer<Position> positions_;
  std::vector<Position> cuts_;
};

}  // namespace lfrgen
