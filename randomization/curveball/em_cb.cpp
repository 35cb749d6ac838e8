// EM-CB: any trade sequence, by time-forward processing. Two sorters link each turn to its node's
// next one, and a priority queue carries each edge to the trade that needs it next.

#include "core/storage/record_sorter.hpp"
#include "core/support/assertions.hpp"
#include "randomization/curveball/time_forward.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {
namespace {

constexpr double kChainShare = 0.15;

/// What the main phase needs to know of a turn. They sort by time.
struct Turn {
  Position time;
  Position next;
  Node rank;
  bool ends_group;

  Record packed() const {
    return Record::of(make_word(time, next), make_word(rank, ends_group ? 1 : 0));
  }
  static Turn of(Record record) {
    return {upper(record.key), lower(record.key), upper(record.value), lower(record.value) != 0};
  }
};

/// Fills `chain` with all turns and `first_position` with each node's first. Returns the turn
/// count.
Position link_turns(const Chain& steps, RecordSorter& chain, Buffer<Position>& first_position,
                    Context context) {
  const DegreeSequence& degrees = *steps.degrees;
  const Round last = Round::last(degrees, steps.final_ids());
  RecordSorter by_node(context);
  Position turns = 0;
  steps.sequence()->visit([&](std::span<const Node> members, std::span<const Position> sizes) {
    auto member = members.begin();
    for (const Position size : sizes) {
      for (Position i = 1; i <= size; ++i) {
        by_node.push(Record::of(make_word(*member++, turns++), i == size ? 1 : 0));
      }
    }
  });
  by_node.sort();
  first_position.resize(degrees.nodes());
  for (Node rank = 0; rank < degrees.nodes(); ++rank)
    first_position[rank] = turns + last.position(rank);
  for (Node previous = kNoNode; !by_node.empty();) {
    const Node rank = upper(by_node->key);
    Turn turn{lower(by_node->key), 0, rank, by_node->value != 0};
    ++by_node;
    if (rank != kNoNode) {
      if (rank != std::exchange(previous, rank)) first_position[rank] = turn.time;
      const bool trades_again = !by_node.empty() && upper(by_node->key) == rank;
      turn.next = trades_again ? lower(by_node->key) : turns + last.position(rank);
    }
    chain.push(turn.packed());
  }
  chain.sort();
  return turns;
}

std::size_t table_memory(const DegreeSequence& degrees, Count turns) {
  return sizeof(Position) * degrees.nodes() +
         TimeForwardTrader::memory_for(turns + degrees.nodes(), degrees.max());
}

void em_curveball(const Chain& steps, EdgeStream in, EdgeVisitor out, Context whole) {
  const DegreeSequence& degrees = *steps.degrees;
  const std::shared_ptr<const TradeSequence> trades = steps.sequence();
  const Addressing addressing = steps.addressing();
  TimeForwardTrader trader(degrees, positions_for(*trades, degrees.nodes()), steps.window);
  const Context context = whole.without(table_memory(degrees, trades->length()));
  RecordSorter chain(context.share(kChainShare));
  Buffer<Position> first_position;
  const Position turns = link_turns(steps, chain, first_position, context.share(1 - kChainShare));

  ExternalQueue<Message> queue(context.share(1 - kChainShare));
  EdgeCollector finished(out);
  const auto send = [&](Message message) {
    if (earlier(message) < turns) return queue.push(message);
    finished.push(message - addressing.shift_of(turns));
  };
  in.drain_in_order([&](std::span<const Edge> edges) {
    context.progress.check();
    for (const Edge edge : edges)
      send(addressing.message_of(edge, [&](Node rank) { return first_position[rank]; }));
  });
  release(first_position);

  const Seed seeds = trade_seeds(steps.seed);
  for (Position time = 0; !chain.empty(); ++chain) {
    const Turn turn = Turn::of(*chain);
    trader.add_member(turn.rank, turn.next);
    if (!turn.ends_group) continue;
    const std::span<const Message> messages = trader.trade(time, seeds.split(time), queue);
    for (const Message message : messages) send(message);
    context.progress.advance(messages.size());
    time = turn.time + 1;
  }
  LFRGEN_ASSERT(queue.empty());
  finished.flush();
}

std::size_t least_memory(const Chain& chain) {
  return table_memory(*chain.degrees, chain.sequence()->length()) +
         3 * ExternalQueue<Message>::kLeastMemory / 2;
}

EdgeStream run(const Chain& chain, EdgeStream edges, Context context) {
  return pushed(chain.degrees->edges(), context,
                [chain, context, in = std::move(edges)](EdgeVisitor out) mutable {
                  em_curveball(chain, std::move(in), out, context);
                });
}

}  // namespace

constinit const Randomizer kEmCb{"em-cb", Randomizer::Steps::kAnyTrades, least_memory, run,
                                 &kInCacheCurveball};

}  // namespace lfrgen
