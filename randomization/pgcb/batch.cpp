#include "randomization/pgcb/batch.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "core/storage/outbox.hpp"
#include "core/support/assertions.hpp"
#include "core/support/fork_join.hpp"
#include "randomization/pgcb/routing.hpp"

namespace lfrgen {
namespace {

/// A stolen group of this many edge ends is offered to the other workers.
constexpr std::size_t kWorthOffering = 2048;
/// With this many messages at once, most find their bucket's line in the first cache.
constexpr std::size_t kFlushAt = 1792;
/// The lines that so many messages ask for are still in the first cache when they are written.
constexpr std::size_t kDeliveredAtOnce = 64;

}  // namespace

/// The workers of one batch.
class BatchTrader::Tasks {
 public:
  explicit Tasks(FunctionRef<void()> work) : work_(work) {}

  void spawn() {
    fork_.before_spawning();
    group_.run(fork_.task(work_));
  }
  void run_and_wait() {
    fork_.run([&] { group_.run_and_wait(work_); });
  }

 private:
  FunctionRef<void()> work_;
  ForkJoin fork_;
  tbb::task_group_context context_{tbb::task_group_context::isolated};
  tbb::task_group group_{context_};
};

BatchTrader::BatchTrader(Count positions, Count microchunk_words, Team& team)
    : positions_in_use_(positions), microchunk_words_(microchunk_words), team_(team) {}

void BatchTrader::run(const PgcbRound& round, const BucketRun& run, Progress& progress) {
  const std::size_t width = buckets_a_batch();
  round_ = &round;
  next_rows_ = open(run, 0);
  std::optional<Batch> earlier;
  for (std::size_t bucket = 0; bucket < run.size(); bucket += width) {
    const Batch batch{run.slice(bucket, width),
                      std::exchange(next_rows_, open(run, bucket + width))};
    step(earlier, batch);
    if (earlier) complete(*earlier);
    if (!team_.is_alone()) earlier.emplace(batch);
    LFRGEN_ASSERT(earlier || batch.rows->is_complete());
    progress.advance(batch.buckets.edge_ends() / team_.size());
  }
  if (!earlier) return;
  step(earlier, std::nullopt);
  complete(*earlier);
}

BatchRows* BatchTrader::open(const BucketRun& run, std::size_t bucket) {
  const std::size_t own = bucket + team_.own() * workers_.size();
  if (own >= run.size()) return nullptr;
  const BucketRun stripe = run.slice(own, workers_.size());
  team_.count(&Team::Counters::traded_ends, stripe.edge_ends());
  BatchRows& rows = storage_[bucket / buckets_a_batch() % batches_held(team_.size())];
  rows.open(*round_, stripe, microchunk_words_);
  return &rows;
}

// A stripe waits only for earlier ones, so this takes fewer steps than there are processes.
void BatchTrader::complete(const Batch& batch) {
  while (step(batch, std::nullopt)) {
  }
  LFRGEN_ASSERT(batch.rows == nullptr || batch.rows->is_complete());
}

bool BatchTrader::step(const std::optional<Batch>& begun, const std::optional<Batch>& fresh) {
  rows_ = begun ? begun->rows : nullptr;
  const bool has_sent = !team_.is_alone() && ship(begun, fresh);
  if (!offers_.empty()) {
    next_microchunk_ = rows_->microchunks().size();
    trade_what_is_ready();
  }
  if (fresh && fresh->rows != nullptr) {
    rows_ = fresh->rows;
    rows_->fill();
    next_microchunk_ = 0;
    trade_what_is_ready();
  }
  LFRGEN_ASSERT(offers_.empty());
  return has_sent;
}

bool BatchTrader::ship(const std::optional<Batch>& begun, const std::optional<Batch>& fresh) {
  Outbox outbox(team_);
  const auto deliver = [&](std::span<const Message> messages) { deliver_late(messages); };
  const auto collect = [&](const BucketRun& run, bool is_filled) {
    for (std::size_t i = 0; i < run.size(); ++i) {
      const auto bucket = static_cast<Index>(run.first + i);
      const auto owner = static_cast<Index>(i / workers_.size());
      if (owner == team_.own() && !is_filled) continue;
      std::vector<Block> blocks = run.buckets.take(bucket);
      owner == team_.own() ? run.buckets.store().visit_all(blocks, true, deliver)
                           : outbox.add(owner, bucket, run.buckets.store(), blocks);
    }
  };
  if (begun) collect(begun->buckets, true);
  if (fresh) collect(fresh->buckets, false);
  const auto receive = [&](Index /*from*/, Index bucket, std::span<const Message> messages) {
    const bool is_fresh = fresh && bucket >= fresh->buckets.first;
    is_fresh ? fresh->buckets.buckets.append(bucket, messages) : deliver(messages);
  };
  return outbox.ship(receive, [&] { return fill_ahead(); });
}

void BatchTrader::deliver_late(std::span<const Message> messages) {
  std::vector<Position> ready;
  for (std::size_t at = 0; at < messages.size(); at += kDeliveredAtOnce)
    rows_->deliver(messages.subspan(at, std::min(kDeliveredAtOnce, messages.size() - at)), ready);
  const std::scoped_lock lock(mutex_);
  for (const Position group : ready) add_offer(group);
}

void BatchTrader::trade_what_is_ready() {
  working_ = workers_.size();
  ForkJoin steps;
  const auto body = [&] { work(steps); };
  const auto on_all_workers = [&] {
    Tasks tasks(body);
    tasks_ = &tasks;
    for (std::size_t i = 1; i < workers_.size(); ++i) tasks.spawn();
    tasks.run_and_wait();
  };
  steps.run([&] { workers_.size() == 1 ? body() : tbb::this_task_arena::isolate(on_all_workers); });
}

// For the SpanMeter each step is a task, as it would be with an idle worker at hand.
void BatchTrader::work(ForkJoin& steps) {
  Worker& worker = workers_.local();
  worker.kernel.prepare(positions_in_use_);
  const auto step = [&] {
    if (!trade_next(worker)) return team_.is_alone() && fill_ahead();
    if (SpanMeter::is_on()) flush(worker);
    return true;
  };
  while (steps.task(step)()) {
  }
  --working_;
}

bool BatchTrader::trade_next(Worker& worker) {
  const std::span<const Position> cuts = rows_->microchunks();
  if (!worker.stolen.empty()) {
    const Position group = worker.stolen.back();
    worker.stolen.pop_back();
    trade(group, worker);
  } else if (const std::optional<Position> offered = take_offer()) {
    trade(*offered, worker);
  } else if (const std::size_t chunk = next_microchunk_++; chunk + 1 < cuts.size()) {
    rows_->prefetch(cuts[chunk], cuts[chunk + 1]);
    for (Position group = cuts[chunk]; group < cuts[chunk + 1]; ++group) {
      if (round_->window > 0 && rows_->hold_back(group, worker.kernel)) flush(worker);
      if (!rows_->reach(group)) continue;
      rows_->awaited(group) ? worker.stolen.push_back(group) : trade(group, worker);
    }
  } else if (!worker.kernel.messages().empty()) {
    flush(worker);
  } else {
    return false;
  }
  return true;
}

void BatchTrader::trade(Position group, Worker& worker) {
  rows_->follow_senders(group);
  worker.kernel.trade(rows_->group(group));
  if (worker.kernel.messages().size() >= kFlushAt) flush(worker);
}

// Waiting groups are served first, so that they can trade while the rest is being sent.
void BatchTrader::flush(Worker& worker) {
  const std::span<Message> messages = worker.kernel.messages();
  const std::size_t far = take_near(messages, rows_->horizon(), worker.near);
  rows_->deliver(worker.near, worker.stolen);
  worker.near.clear();
  std::erase_if(worker.stolen, [&](Position group) {
    const bool large = rows_->ends_of(group) >= kWorthOffering;
    if (large) offer(group);
    return large;
  });
  round_->send(messages.first(far));
  worker.kernel.clear();
}

// If nobody takes an offer, the worker who made it does.
void BatchTrader::offer(Position group) {
  const std::scoped_lock lock(mutex_);
  add_offer(group);
  if (working_ >= workers_.size()) return;
  ++working_;
  tasks_->spawn();
}

void BatchTrader::add_offer(Position group) {
  offers_.push_back(group);
  std::push_heap(offers_.begin(), offers_.end(), std::greater<>());
  has_offers_ = true;
}

// The earliest group has the most others waiting for it.
std::optional<Position> BatchTrader::take_offer() {
  if (!has_offers_) return std::nullopt;
  const std::scoped_lock lock(mutex_);
  if (offers_.empty()) return std::nullopt;
  std::pop_heap(offers_.begin(), offers_.end(), std::greater<>());
  const Position group = offers_.back();
  offers_.pop_back();
  has_offers_ = !offers_.empty();
  return group;
}

}  // namespace lfrgen
