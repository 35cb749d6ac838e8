#include "randomization/curveball/em_gcb.hpp"

#include "randomization/curveball/time_forward.hpp"

namespace lfrgen {
namespace {

std::size_t round_memory(const DegreeSequence& degrees) {
  return Round::memory_for(degrees.connected()) +
         TimeForwardTrader::memory_for(round_names(degrees), degrees.max());
}

}  // namespace

std::size_t em_global_curveball_memory(const DegreeSequence& degrees) {
  return round_memory(degrees) + 2 * ExternalQueue<Edge>::kLeastMemory;
}

void em_global_curveball(const Schedule& schedule, EdgeSource& in, EdgeVisitor out,
                         Context context) {
  const DegreeSequence& degrees = schedule.degrees;
  const Context queue_share = context.without(round_memory(degrees)).share(0.5);
  ExternalQueue<Edge> queue(queue_share);
  Round round = schedule.round(0);
  drain_in_order(in, [&](std::span<const Edge> edges) {
    context.progress.check();
    for (const Edge edge : edges) {
      queue.push(make_edge(round.position(first(edge)), round.position(second(edge))));
    }
  });

  TimeForwardTrader trader(round_names(degrees));
  EdgeBatcher finished(out);
  Buffer<Node> members;
  const Seed seeds = trade_seeds(schedule.seed);
  Count round_time = 0;
  for (std::uint32_t index = 1; index <= schedule.rounds; ++index) {
    Round next_round = schedule.round(index);
    ExternalQueue<Edge> next_queue(queue_share);
    const Name shift = round.positions();
    for (Name group = 0; group < round.groups(); ++group) {
      const Name time = round.start(group);
      members.resize(round.start(group + 1) - time);
      round.nodes(group, group + 1, members.data());
      for (const Node rank : members) {
        const bool empty = rank == kNoNode;
        trader.add_member(empty ? 0 : degrees[rank], empty ? 0 : shift + next_round.position(rank));
      }
      const auto messages = trader.trade(time, seeds.split(round_time + time), queue);
      for (const Edge message : messages) {
        if (first(message) < shift) {
          queue.push(message);
        } else if (index < schedule.rounds) {
          next_queue.push(message - make_arc(shift, shift));
        } else {
          finished.push(message - make_arc(shift, shift));
        }
      }
      context.progress.advance(messages.size());
    }
    round_time += shift;
    round = std::move(next_round);
    queue = std::move(next_queue);
  }
  finished.flush();
}

}  // namespace lfrgen
