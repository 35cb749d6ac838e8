#include "randomization/pgcb/rows.hpp"

#include "core/support/assertions.hpp"
#include "core/support/error_text.hpp"
#include "core/support/opaque.hpp"
#include "core/support/parallel.hpp"
#include "randomization/pgcb/plan.hpp"
#include "randomization/pgcb/routing.hpp"

namespace lfrgen {

void BatchRows::open(const PgcbRound& round, const BucketRun& run, Count microchunk_words) {
  const Count ends = run.edge_ends();
  if (ends >= kNoNode) fail("a hub's trades exceed 2^32 edge ends");
  round_ = &round;
  run_.emplace(run);
  microchunk_words_ = microchunk_words;
  first_group_ = run.groups.front();
  first_position_ = round.order.start(first_group_);
  horizon_ = round.order.start(run.groups.back());
  room_for(rows_, horizon_ - first_position_);
  room_for(fill_, horizon_ - first_position_);
  room_for(group_at_, horizon_ - first_position_);
  if (round.degrees.has_arcs()) room_for(ranks_, horizon_ - first_position_);
  room_for(pending_, run.groups.back() - first_group_);
  senders_.assign(SpanMeter::is_on() ? run.groups.back() - first_group_ : 0, {});
  room_for(positions_, ends + kPadding);
  parts_.resize(run.size());
  for (std::size_t part = 0; part < run.size(); ++part) {
    parts_[part].laid_out = false;
    parts_[part].left = run.ends[part + 1] - run.ends[part];
  }
}

// The bucket with the most left goes first, so that all workers finish `fill` together.
bool BatchRows::fill_ahead() {
  std::size_t index = 0;
  Count most = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    if (parts_[i].busy || parts_[i].left <= most) continue;
    most = parts_[i].left;
    index = i;
  }
  if (most == 0) return false;
  Part& part = parts_[index];
  if (part.busy.exchange(true)) return true;
  part.order.acquire();
  if (!part.laid_out) {
    lay_out(index);
  } else if (std::optional<Block> block = run_->buckets.take_full(run_->first + index)) {
    part.left -= std::min<Count>(part.left, block->size);
    scatter(index, *block);
  } else {
    part.left = 0;
  }
  part.order.release();
  part.busy = false;
  return true;
}

void BatchRows::fill() {
  parallel_for(parts_.size(), [&](std::size_t part) {
    if (!parts_[part].laid_out) lay_out(part);
    for (Block& block : run_->buckets.take(run_->first + part)) scatter(part, block);
    close(part);
  });
  cuts_.clear();
  for (const Part& part : parts_) cuts_.insert(cuts_.end(), part.cuts.begin(), part.cuts.end());
  cuts_.push_back(run_->groups.back());
}

void BatchRows::lay_out(std::size_t part) {
  const Position from = first_row(part);
  const Position to = first_row(part + 1);
  const DegreeSequence& degrees = round_->degrees;
  // What is needed only here borrows an array, until that gets its own contents.
  Node* const ranks = degrees.has_arcs() ? ranks_.data() : group_at_.data();
  Position* const next = fill_.data();
  round_->order.nodes(run_->groups[part], run_->groups[part + 1], ranks + from);
  round_->next_order.positions_of({ranks + from, ranks + to}, next + from);
  const Position shift = round_->order.positions();
  auto offset = static_cast<std::uint32_t>(run_->ends[part] - run_->ends.front());
  for (Position i = from; i < to; ++i) {
    const std::uint32_t limit = offset + (ranks[i] == kNoNode ? 0 : degrees[ranks[i]]);
    rows_[i] = {offset, offset, limit, shift + next[i]};
    fill_[i] = std::exchange(offset, limit);
  }
  cut_microchunks(part);
  parts_[part].laid_out = true;
}

void BatchRows::cut_microchunks(std::size_t part) {
  std::vector<Position>& cuts = parts_[part].cuts;
  cuts.clear();
  Count words = microchunk_words_;
  Position* group_at = &group_at_[first_row(part)];
  for (Position group = run_->groups[part], end = run_->groups[part + 1]; group < end; ++group) {
    if (words >= microchunk_words_) {
      cuts.push_back(group);
      words = 0;
    }
    const std::span<const Row> rows = rows_of(group);
    const std::size_t members = rows.size();
    const std::uint32_t ends = rows.back().limit - rows.front().begin;
    words += ends + kWordsAPosition * members;
    pending_[group - first_group_] = ends + 1;
    group_at = std::fill_n(group_at, members, group);
  }
}

void BatchRows::scatter(std::size_t part, Block& block) {
  BlockStore& store = run_->buckets.store();
  Buffer<Message>& inside = parts_[part].inside;
  const Position end = round_->degrees.has_arcs() ? 0 : first_position_ + first_row(part + 1);
  place_in_rows(store.view(block, parts_[part].spare),
                {positions_.data(), indexed_from(first_position_, fill_.data())}, end, inside);
  store.free(block);
  // An edge inside a group counts for both its ends.
  for (const Message message : inside) {
    const Position group = group_at_[later(message) - first_position_];
    if (group == group_at_[earlier(message) - first_position_]) --pending_[group - first_group_];
  }
  inside.clear();
}

void BatchRows::close(std::size_t part) {
  for (Position i = first_row(part), end = first_row(part + 1); i < end; ++i) {
    rows_[i].end = fill_[i];
    LFRGEN_ASSERT(rows_[i].end <= rows_[i].limit);
    pending_[group_at_[i] - first_group_] -= rows_[i].end - rows_[i].begin;
  }
}

bool BatchRows::hold_back(Position group, TradeKernel& kernel) {
  if (window_after(ends_of(group), round_->window) == 0) return false;
  Group held = this->group(group);
  held.window = round_->window;
  kernel.hold_back(
      held, [&](std::size_t member) { return fill_[held.first - first_position_ + member]; });
  return true;
}

bool BatchRows::is_complete() const {
  const Position groups = run_->groups.back() - first_group_;
  return std::all_of(pending_.begin(), pending_.begin() + groups,
                     [](std::uint32_t pending) { return pending <= 1; });
}

void BatchRows::prefetch(Position begin, Position end) {
  constexpr std::size_t kLine = 64 / sizeof(Position);
  const std::size_t from = rows_of(begin).front().begin;
  const std::size_t to =
      std::min<std::size_t>(rows_of(end - 1).back().limit, from + microchunk_words_);
  for (std::size_t at = from; at < to; at += kLine) __builtin_prefetch(&positions_[at]);
}

void BatchRows::deliver(std::span<const Message> messages, std::vector<Position>& ready) {
  if (!senders_.empty()) {
    const Count path = SpanMeter::path();
    for (const Message message : messages)
      senders_[group_at_[earlier(message) - first_position_] - first_group_].release_at(path);
  }
  // An atomic waits for all that is before it, so the lines are fetched together first.
  for (const Message message : messages) {
    const Position to = earlier(message) - first_position_;
    prefetch_to_write(&rows_[to]);
    prefetch_to_write(&positions_[fill_[to]]);
    prefetch_to_write(&pending_[group_at_[to] - first_group_]);
  }
  for (const Message message : messages) {
    const Position to = earlier(message) - first_position_;
    positions_[std::atomic_ref(rows_[to].end).fetch_add(1, std::memory_order_relaxed)] =
        later(message);
    const std::atomic_ref pending(pending_[group_at_[to] - first_group_]);
    if (pending.fetch_sub(1, std::memory_order_acq_rel) == 1) ready.push_back(group_at_[to]);
  }
}

}  // namespace lfrgen
