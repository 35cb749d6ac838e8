#include "randomization/pgcb/em_pgcb.hpp"

#include <memory>
#include <numeric>

#include "core/support/assertions.hpp"
#include "randomization/pgcb/batch.hpp"
#include "randomization/pgcb/routing.hpp"

namespace lfrgen {
namespace {

/// Where a round's buckets start: at which group, and after how many edge ends.
struct Cuts {
  std::vector<Position> groups;
  std::vector<Count> ends;
};

/// Cuts the groups [begin, end). Each cut closes a bucket, and has that bucket's own edge ends.
Cuts cut_part(const DegreeSequence& degrees, const Round& order, Position begin, Position end,
              Count limit) {
  Cuts cuts;
  Buffer<Node> ranks;
  Count ends = 0;
  for (Position opened = order.start(begin); begin < end;) {
    const Position stop = std::min(end, begin + 256);
    order.nodes(begin, stop, room_for(ranks, order.start(stop) - order.start(begin)));
    for (const Node* rank = ranks.data(); begin < stop; ++begin) {
      const Position closed = order.start(begin + 1);
      for (Position i = order.start(begin); i < closed; ++i, ++rank) {
        ends += *rank == kNoNode ? 0 : degrees[*rank];
      }
      if (ends + kWordsAPosition * (closed - opened) < limit && begin + 1 < end) continue;
      cuts.groups.push_back(begin + 1);
      cuts.ends.push_back(std::exchange(ends, 0));
      opened = closed;
    }
  }
  return cuts;
}

Cuts cut_round(const DegreeSequence& degrees, const Round& order, Count limit) {
  const std::size_t grain = std::max<Count>(divide_up(order.groups(), 2 * worker_count()), 1024);
  std::vector<Cuts> parts(divide_up(order.groups(), grain));
  parallel_ranges(order.groups(), grain, [&](std::size_t begin, std::size_t end) {
    parts[begin / grain] =
        cut_part(degrees, order, static_cast<Position>(begin), static_cast<Position>(end), limit);
  });
  Cuts cuts{{0}, {0}};
  for (const Cuts& part : parts) {
    cuts.groups.insert(cuts.groups.end(), part.groups.begin(), part.groups.end());
    for (const Count ends : part.ends) cuts.ends.push_back(cuts.ends.back() + ends);
  }
  return cuts;
}

/// A round's order, its cuts, and the messages that wait for it.
struct Inbox {
  Round order;
  Cuts cuts;
  /// The buckets at which macrochunks start, and the end.
  std::vector<std::size_t> macrochunks;
  /// One queue for each macrochunk, or for each bucket if the plan has no macrochunks.
  std::unique_ptr<Buckets> queues;

  Message key(std::size_t bucket) const { return due_from(order.start(cuts.groups[bucket])); }

  std::vector<Message> keys(std::size_t first_bucket, std::size_t end_bucket) const {
    std::vector<Message> bounds;
    for (std::size_t bucket = first_bucket; bucket <= end_bucket; ++bucket)
      bounds.push_back(key(bucket));
    return bounds;
  }
};

class Engine {
 public:
  Engine(const Schedule& schedule, const PgcbPlan& plan, EdgeVisitor out, Context context)
      : schedule_(schedule),
        plan_(plan),
        out_(out),
        context_(context),
        bucket_store_(plan.bucket_block, context.with(plan.bucket_memory)),
        macrochunk_store_(plan.macrochunk_block, context.with(plan.macrochunk_memory)),
        trader_(positions_in_two_rounds(schedule.degrees), plan.microchunk_words),
        current_(open_round(0)),
        next_(open_round(schedule.rounds)) {}

  void run(EdgeSource& in) {
    load(in);
    for (std::uint32_t index = 1; index <= schedule_.rounds; ++index) {
      next_ = open_round(index);
      for (std::size_t chunk = 0; chunk + 1 < current_.macrochunks.size(); ++chunk) {
        trade_macrochunk(chunk);
      }
      LFRGEN_ASSERT(current_.queues->empty());
      time_ += current_.order.positions();
      current_ = std::move(next_);
    }
  }

 private:
  bool direct() const { return plan_.macrochunk_words == 0; }

  Inbox open_round(std::uint32_t index) {
    Inbox inbox{schedule_.round(index), {}, {0}, nullptr};
    if (index == schedule_.rounds) return inbox;
    inbox.cuts = cut_round(schedule_.degrees, inbox.order, plan_.bucket_words);
    LFRGEN_ASSERT(inbox.cuts.ends.back() == schedule_.degrees.ends());
    const std::size_t buckets = inbox.cuts.groups.size() - 1;
    if (direct()) {
      inbox.macrochunks.push_back(buckets);
      inbox.queues = std::make_unique<Buckets>(inbox.keys(0, buckets), bucket_store_);
      return inbox;
    }
    const auto words_before = [&](std::size_t bucket) {
      return inbox.cuts.ends[bucket] + kWordsAPosition * earlier(inbox.key(bucket));
    };
    std::vector<Message> bounds{0};
    for (std::size_t bucket = 1; bucket <= buckets; ++bucket) {
      const Count opened = words_before(inbox.macrochunks.back());
      if (bucket < buckets && words_before(bucket + 1) - opened <= plan_.macrochunk_words) continue;
      inbox.macrochunks.push_back(bucket);
      bounds.push_back(inbox.key(bucket));
    }
    inbox.queues = std::make_unique<Buckets>(std::move(bounds), macrochunk_store_);
    return inbox;
  }

  void load(EdgeSource& in) {
    // A table of the positions is faster, and borrows the memory that the buckets do not need yet.
    const Round& order = current_.order;
    const Node nodes = schedule_.degrees.connected();
    Buffer<Position> table(direct() || sizeof(Position) * nodes <= plan_.bucket_memory ? nodes : 0);
    parallel_ranges(table.size(), 1U << 13, [&](std::size_t begin, std::size_t end) {
      Buffer<Node> ranks(end - begin);
      std::iota(ranks.begin(), ranks.end(), static_cast<Node>(begin));
      order.positions_of(ranks, &table[begin]);
    });
    const auto position = [&](Node rank) {
      return table.empty() ? order.position(rank) : table[rank];
    };
    drain_in_parallel(in, [&](std::span<Edge> edges) {
      context_.progress.check();
      for (Edge& edge : edges) edge = make_message(position(first(edge)), position(second(edge)));
      current_.queues->push(edges);
    });
  }

  void trade_macrochunk(std::size_t chunk) {
    const std::size_t begin = current_.macrochunks[chunk];
    const std::size_t end = current_.macrochunks[chunk + 1];
    std::unique_ptr<Buckets> loaded;
    if (!direct()) {
      loaded = std::make_unique<Buckets>(current_.keys(begin, end), bucket_store_);
      std::vector<Block> blocks = current_.queues->take(chunk);
      macrochunk_store_.visit_all(
          blocks, true, [&](std::span<const Message> messages) { loaded->push(messages); });
    }
    Buckets& buckets = direct() ? *current_.queues : *loaded;
    const auto send = [&](std::span<const Message> messages) {
      route(messages, buckets, earlier(current_.key(end)));
    };
    const PgcbRound round{schedule_.degrees,           current_.order, next_.order,
                          trade_seeds(schedule_.seed), time_,          send};
    const BucketRun run{buckets, 0, std::span(current_.cuts.groups).subspan(begin, end - begin + 1),
                        std::span(current_.cuts.ends).subspan(begin, end - begin + 1)};
    trader_.run(round, run, context_.progress);
  }

  /// Sends messages to this macrochunk's buckets, to a later macrochunk, or to the next round.
  void route(std::span<const Message> messages, Buckets& buckets, Position macrochunk_end) {
    constexpr std::size_t kSlice = SplitMessages::kMost;
    const Position round_end = current_.order.positions();
    for (std::size_t at = 0; at < messages.size(); at += kSlice) {
      const SplitMessages rounds(messages.subspan(at, std::min(kSlice, messages.size() - at)),
                                 round_end, round_end);
      if (next_.queues) {
        next_.queues->push(rounds.high());
      } else if (!rounds.high().empty()) {
        out_(rounds.high());
      }
      if (macrochunk_end == round_end) {
        buckets.push(rounds.low());
        continue;
      }
      const SplitMessages macrochunks(rounds.low(), macrochunk_end, 0);
      buckets.push(macrochunks.low());
      current_.queues->push(macrochunks.high());
    }
  }

  const Schedule& schedule_;
  const PgcbPlan& plan_;
  EdgeVisitor out_;
  Context context_;
  BlockStore bucket_store_;
  BlockStore macrochunk_store_;
  BatchTrader trader_;
  Inbox current_;
  Inbox next_;
  Count time_ = 0;
};

}  // namespace

void em_parallel_global_curveball(const Schedule& schedule, const PgcbPlan& plan, EdgeSource& in,
                                  EdgeVisitor out, Context context) {
  Engine(schedule, plan, out, context).run(in);
}

}  // namespace lfrgen
