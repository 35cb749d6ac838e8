#include "randomization/pgcb_batch.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <array>

#include "graph/fork_join.hpp"
#include "graph/message.hpp"
#include "randomization/pgcb_plan.hpp"

namespace lfrgen {
namespace {

/// A stolen group of this many edge ends is offered to idle workers as a task.
constexpr std::size_t kWorthATask = 2048;
constexpr std::size_t kFlushAt = 384;

}  // namespace

class Batch::Tasks {
 public:
  template <class Body>
  void spawn(Body body) {
    tbb::task_handle task = group_.defer([body] {
      const InTask scope;
      body();
    });
    spawned.release();
    group_.run(std::move(task));
  }

  void run_and_wait(FunctionRef<void()> body) {
    const ForkJoin scope;
    group_.run_and_wait(body);
  }

 private:
  tbb::task_group_context context_{tbb::task_group_context::isolated};
  tbb::task_group group_{context_};
};

Batch::Batch(Count names, Count microchunk_words)
    : names_in_use_(names), microchunk_words_(microchunk_words) {}

void Batch::run(const PgcbRound& round, Buckets& buckets, std::size_t first_bucket,
                std::span<const Name> bounds, std::span<const Count> ends) {
  const std::size_t parts = bounds.size() - 1;
  if (ends.back() - ends.front() >= kNoNode) fail("a hub's trades exceed 2^32 edge ends");
  round_ = &round;
  first_group_ = bounds.front();
  first_position_ = round.order.start(bounds.front());
  horizon_ = round.order.start(bounds.back());
  room_for(rows_, horizon_ - first_position_);
  room_for(group_at_, horizon_ - first_position_);
  room_for(pending_, bounds.back() - first_group_);
  room_for(names_, ends.back() - ends.front() + kPadding);
  cuts_by_part_.resize(parts);

  parallel_for(parts, [&](std::size_t part) {
    lay_out(part, bounds[part], bounds[part + 1], static_cast<std::uint32_t>(ends[part] - ends[0]));
    scatter(buckets, first_bucket + part, bounds[part], bounds[part + 1]);
  });
  cuts_.clear();
  for (const auto& cuts : cuts_by_part_) cuts_.insert(cuts_.end(), cuts.begin(), cuts.end());
  cuts_.push_back(bounds.back());
  next_microchunk_ = 0;

  tbb::this_task_arena::isolate([&] {
    Tasks tasks;
    const std::size_t helpers = std::min(workers_.size(), cuts_.size() - 1) - 1;
    for (std::size_t i = 0; i < helpers; ++i) tasks.spawn([&] { work(tasks); });
    tasks.run_and_wait([&] { work(tasks); });
  });
}

void Batch::lay_out(std::size_t part, Name begin, Name end, std::uint32_t offset) {
  const Round& order = round_->order;
  const DegreeSequence& degrees = round_->degrees;
  const Name from = order.start(begin) - first_position_;
  const Name to = order.start(end) - first_position_;
  Node* const ranks = group_at_.data();  // Borrowed until the groups are written.
  order.nodes(begin, end, ranks + from);
  for (Name i = from; i < to; ++i) {
    const bool empty = ranks[i] == kNoNode;
    const std::uint32_t limit = offset + (empty ? 0 : degrees[ranks[i]]);
    const Name next = empty ? 0 : order.positions() + round_->next_order.position(ranks[i]);
    rows_[i] = {offset, offset, limit, next};
    offset = limit;
  }

  std::vector<Name> cuts = std::move(cuts_by_part_[part]);
  cuts.clear();
  Count words = microchunk_words_;
  for (Name group = begin, i = from; group < end; ++group) {
    if (words >= microchunk_words_) {
      cuts.push_back(group);
      words = 0;
    }
    const std::span<const Row> rows = rows_of(group);
    const std::uint32_t ends = rows.back().limit - rows.front().begin;
    words += ends + kWordsAPosition * rows.size();
    pending_[group - first_group_] = ends + 1;
    for (const Name stop = i + static_cast<Name>(rows.size()); i < stop; ++i) group_at_[i] = group;
  }
  cuts_by_part_[part] = std::move(cuts);
}

void Batch::scatter(Buckets& buckets, std::size_t bucket, Name begin, Name end) {
  constexpr std::size_t kStep = 8;
  const Name stop = round_->order.start(end);
  Buffer<Edge>& spare = workers_.local().spare;
  for (Block& block : buckets.take(bucket)) {
    const std::span<const Edge> messages = buckets.store().view(block, spare);
    const std::size_t whole = messages.size() / kStep * kStep;
    place<kStep>(messages.first(whole), stop);
    place<1>(messages.subspan(whole), stop);
    buckets.store().free(block);
  }
  for (Name i = round_->order.start(begin) - first_position_; i < stop - first_position_; ++i) {
    pending_[group_at_[i] - first_group_] -= rows_[i].end - rows_[i].begin;
  }
}

// Several slots are claimed before any is written, since a load has to wait for an earlier store
// whose address is still unknown.
template <std::size_t Step>
void Batch::place(std::span<const Edge> messages, Name bucket_end) {
  Name* const names = names_.data();
  Row* const rows = rows_.data();
  const Name offset = first_position_;
  for (const Edge* step = messages.data(); step != messages.data() + messages.size();
       step += Step) {
    __builtin_prefetch(step + 128);
    std::array<Row*, Step> targets;
    std::array<std::size_t, Step> slots;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Step; ++i) targets[i] = &rows[first(step[i]) - offset];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Step; ++i) slots[i] = targets[i]->end++;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Step; ++i) {
      const Name other = second(step[i]);
      names[slots[i]] = other;
      __builtin_prefetch(names + slots[i] + 4, 1);
      if (other < bucket_end) [[unlikely]] {
        // An edge inside a group fills the slots of both its ends.
        const Name group = group_at_[other - offset];
        if (group == group_at_[first(step[i]) - offset]) --pending_[group - first_group_];
      }
    }
  }
}

std::span<Row> Batch::rows_of(Name group) {
  const Name start = round_->order.start(group);
  return {&rows_[start - first_position_], round_->order.start(group + 1) - start};
}

void Batch::work(Tasks& tasks) {
  Worker& worker = workers_.local();
  for (std::size_t chunk = next_microchunk_++; chunk + 1 < cuts_.size();
       chunk = next_microchunk_++) {
    for (Name group = cuts_[chunk]; group < cuts_[chunk + 1]; ++group) {
      const std::atomic_ref pending(pending_[group - first_group_]);
      if (pending.load(std::memory_order_acquire) == 1 ||
          pending.fetch_sub(1, std::memory_order_acq_rel) == 1) {
        trade_and_steal(group, worker, tasks);
      }
    }
  }
  flush(worker);
}

void Batch::trade_and_steal(Name group, Worker& worker, Tasks& tasks) {
  worker.kernel.prepare(names_in_use_);
  while (true) {
    const Name position = round_->order.start(group);
    const std::size_t sent_before = worker.kernel.messages().size();
    worker.kernel.trade(
        {names_.data(), rows_of(group), position, round_->seeds.split(round_->time + position)});
    // Waiting groups are served first, so that they can trade while the rest is being sent.
    worker.kernel.take_near(sent_before, horizon_, worker.near);
    if (!worker.near.empty()) deliver_near(worker, tasks);
    if (worker.kernel.messages().size() >= kFlushAt) flush(worker);
    if (worker.stolen.empty()) return;
    group = worker.stolen.back();
    worker.stolen.pop_back();
  }
}

void Batch::deliver_near(Worker& worker, Tasks& tasks) {
  for (const Edge message : worker.near) {
    const Name to = first(message) - first_position_;
    names_[std::atomic_ref(rows_[to].end).fetch_add(1, std::memory_order_relaxed)] =
        second(message);
    const Name group = group_at_[to];
    if (std::atomic_ref(pending_[group - first_group_]).fetch_sub(1, std::memory_order_acq_rel) >
        1) {
      continue;
    }
    const std::span<const Row> rows = rows_of(group);
    if (rows.back().limit - rows.front().begin < kWorthATask) {
      worker.stolen.push_back(group);
      continue;
    }
    tasks.spawn([this, group, &tasks] {
      Worker& thief = workers_.local();
      trade_and_steal(group, thief, tasks);
      flush(thief);
    });
  }
  worker.near.clear();
}

void Batch::flush(Worker& worker) {
  round_->send(worker.kernel.messages());
  worker.kernel.clear();
}

}  // namespace lfrgen
