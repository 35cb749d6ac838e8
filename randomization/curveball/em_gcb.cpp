// EM-GCB: rounds in which every node trades once, so that successors are computed and not stored.
// One priority queue holds the messages of this round and one those of the next.

#include "core/support/assertions.hpp"
#include "randomization/curveball/time_forward.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {
namespace {

std::size_t round_memory(const DegreeSequence& degrees) {
  return Round::memory_for(degrees.connected()) +
         TimeForwardTrader::memory_for(positions_in_two_rounds(degrees), degrees.max());
}

void em_global_curveball(const Schedule& schedule, EdgeStream in, EdgeVisitor out,
                         Context context) {
  const DegreeSequence& degrees = schedule.degrees;
  const Addressing addressing{degrees.has_arcs()};
  const Context queue_share = context.without(round_memory(degrees)).share(0.5);
  ExternalQueue<Message> queue(queue_share);
  Round round = schedule.round(0);
  in.drain_in_order([&](std::span<const Edge> edges) {
    context.progress.check();
    for (const Edge edge : edges) {
      queue.push(addressing.message_of(edge, [&](Node rank) { return round.position(rank); }));
    }
  });

  TimeForwardTrader trader(degrees, positions_in_two_rounds(degrees), schedule.window);
  EdgeCollector finished(out);
  Buffer<Node> members;
  const Seed seeds = trade_seeds(schedule.seed);
  Count round_time = 0;
  for (std::uint32_t index = 1; index <= schedule.rounds; ++index) {
    Round next_round = schedule.round(index);
    ExternalQueue<Message> next_queue(queue_share);
    const Position shift = round.positions();
    for (Position group = 0; group < round.groups(); ++group) {
      const Position time = round.start(group);
      members.resize(round.start(group + 1) - time);
      round.nodes(group, group + 1, members.data());
      for (const Node rank : members)
        trader.add_member(rank, rank == kNoNode ? 0 : shift + next_round.position(rank));
      const auto messages = trader.trade(time, seeds.split(round_time + time), queue);
      for (const Message message : messages) {
        if (earlier(message) < shift) {
          queue.push(message);
        } else if (index < schedule.rounds) {
          next_queue.push(message - addressing.shift_of(shift));
        } else {
          finished.push(message - addressing.shift_of(shift));
        }
      }
      context.progress.advance(messages.size());
    }
    LFRGEN_ASSERT(queue.empty());
    round_time += shift;
    round = std::move(next_round);
    queue = std::move(next_queue);
  }
  finished.flush();
}

std::size_t least_memory(const Chain& chain) {
  return round_memory(*chain.degrees) + 2 * ExternalQueue<Message>::kLeastMemory;
}

EdgeStream run(const Chain& chain, EdgeStream edges, Context context) {
  return pushed(chain.degrees->edges(), context,
                [chain, context, in = std::move(edges)](EdgeVisitor out) mutable {
                  em_global_curveball(chain.schedule(), std::move(in), out, context);
                });
}

}  // namespace

constinit const Randomizer kEmGcb{"em-gcb", Randomizer::Steps::kRoundsOfTrades, least_memory, run,
                                  &kInCacheCurveball};

}  // namespace lfrgen
