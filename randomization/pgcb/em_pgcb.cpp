#include "randomization/pgcb/em_pgcb.hpp"

#include <memory>
#include <numeric>

#include "core/support/assertions.hpp"
#include "randomization/curveball/row_table.hpp"
#include "randomization/pgcb/batch.hpp"
#include "randomization/pgcb/round_cuts.hpp"
#include "randomization/pgcb/routing.hpp"

namespace lfrgen {
namespace {

/// A round's order, its cuts, and the messages that wait for it.
struct Inbox {
  Round order;
  RoundCuts cuts;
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
  Engine(Chain chain, const PgcbPlan& plan, Context context)
      : chain_(std::move(chain)),
        schedule_(chain_.schedule()),
        plan_(plan),
        context_(context),
        bucket_store_(plan.bucket_block, context.with(plan.bucket_memory)),
        macrochunk_store_(plan.macrochunk_block, context.with(plan.macrochunk_memory)),
        trader_(positions_in_two_rounds(schedule_.degrees), plan.microchunk_words, context.team),
        current_(open_round(0)),
        next_(open_round(schedule_.rounds)) {}

  void trade_until_last_round(EdgeStream edges) {
    load(std::move(edges));
    for (std::uint32_t index = 1; index < schedule_.rounds; ++index) trade_round(index);
  }
  void trade_last_round(EdgeVisitor out) {
    out_ = out;
    trade_round(schedule_.rounds);
  }

 private:
  bool direct() const { return plan_.macrochunk_words == 0; }

  Inbox open_round(std::uint32_t index) {
    Inbox inbox{schedule_.round(index), {}, {0}, nullptr};
    if (index == schedule_.rounds) return inbox;
    inbox.cuts = cut_round(schedule_.degrees, inbox.order, plan_.bucket_words, context_.team);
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
    // A batch that is not whole would leave processes idle.
    const Count most_words = plan_.macrochunk_words * context_.team.size();
    const std::size_t step = context_.team.is_alone() ? 1 : trader_.buckets_a_batch();
    const auto after = [&](std::size_t bucket) { return std::min(buckets, bucket + step); };
    for (std::size_t bucket = 0; bucket < buckets;) {
      bucket = after(bucket);
      const Count opened = words_before(inbox.macrochunks.back());
      if (bucket < buckets && words_before(after(bucket)) - opened <= most_words) continue;
      inbox.macrochunks.push_back(bucket);
      bounds.push_back(inbox.key(bucket));
    }
    inbox.queues = std::make_unique<Buckets>(std::move(bounds), macrochunk_store_);
    return inbox;
  }

  void load(EdgeStream in) {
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
    const auto message_of = [&, addressing = chain_.addressing()](Edge edge) {
      return addressing.message_of(edge, position);
    };
    mapped(std::move(in), message_of).drain([&](std::span<const Message> messages) {
      context_.progress.check();
      current_.queues->push(messages);
    });
  }

  void trade_round(std::uint32_t next_index) {
    next_ = open_round(next_index);
    for (std::size_t chunk = 0; chunk + 1 < current_.macrochunks.size(); ++chunk) {
      trade_macrochunk(chunk);
    }
    LFRGEN_ASSERT(current_.queues->empty());
    LFRGEN_ASSERT(!plan_.fits ||
                  bucket_store_.held() + macrochunk_store_.held() <= context_.memory);
    time_ += current_.order.positions();
    current_ = std::move(next_);
  }

  void trade_macrochunk(std::size_t chunk) {
    const std::size_t begin = current_.macrochunks[chunk];
    const std::size_t end = current_.macrochunks[chunk + 1];
    const std::unique_ptr<Buckets> loaded =
        direct() ? nullptr
                 : current_.queues->split(chunk, current_.keys(begin, end), bucket_store_);
    Buckets& buckets = direct() ? *current_.queues : *loaded;
    const auto send = [&](std::span<const Message> messages) {
      route(messages, buckets, earlier(current_.key(end)));
    };
    const PgcbRound round{schedule_.degrees,
                          current_.order,
                          next_.order,
                          trade_seeds(schedule_.seed),
                          time_,
                          schedule_.window,
                          send};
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
                                 round_end, chain_.addressing().shift_of(round_end));
      if (next_.queues) {
        next_.queues->push(rounds.high());
      } else if (!rounds.high().empty()) {
        (*out_)(rounds.high());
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

  Chain chain_;
  Schedule schedule_;
  PgcbPlan plan_;
  std::optional<EdgeVisitor> out_;
  Context context_;
  BlockStore bucket_store_;
  BlockStore macrochunk_store_;
  BatchTrader trader_;
  Inbox current_;
  Inbox next_;
  Count time_ = 0;
};

std::size_t least_memory(const Chain& chain) {
  return PgcbPlan::least_memory(*chain.degrees, chain.processes);
}

EdgeStream run(const Chain& chain, EdgeStream edges, Context context) {
  return em_parallel_global_curveball(
      chain, PgcbPlan::make(*chain.degrees, context.memory, context.team.size()), std::move(edges),
      context);
}

}  // namespace

EdgeStream em_parallel_global_curveball(const Chain& chain, const PgcbPlan& plan, EdgeStream edges,
                                        Context context) {
  LFRGEN_ASSERT(chain.rounds > 0);
  if (plan.keeps_rows)
    return RowTable::trade_side_by_side(chain, std::move(edges), context.progress);
  auto engine = std::make_unique<Engine>(chain, plan, context);
  engine->trade_until_last_round(std::move(edges));
  const Count size = context.team.is_alone() ? chain.degrees->edges() : EdgeStream::kUnknownSize;
  return pushed(size, context,
                [owned = std::move(engine)](EdgeVisitor out) { owned->trade_last_round(out); });
}

constinit const Randomizer kEmPgcb{
    "em-pgcb", Randomizer::Steps::kRoundsOfTrades, least_memory, run, &kInCacheCurveball, true};

}  // namespace lfrgen
