#include "randomization/curveball/em_cb.hpp"

#include "randomization/curveball/time_forward.hpp"

namespace lfrgen {
namespace {

constexpr double kChainShare = 0.15;

/// What the main phase needs to know of a slot. They sort by time.
struct TradeSlot {
  Name time;
  Name next;
  Degree degree;
  bool ends_group;

  Record packed() const {
    return Record::of(make_arc(time, next), make_arc(degree, ends_group ? 1 : 0));
  }
  static TradeSlot of(Record record) {
    return {first(record.key), second(record.key), first(record.value), second(record.value) != 0};
  }
};

/// Fills `chain` with all slots and `first_name` with each node's first. Returns the slot count.
Name link_slots(const DegreeSequence& degrees, const TradeSequence& trades,
                ExternalSorter<Record>& chain, Buffer<Name>& first_name, Context context) {
  ExternalSorter<Record> by_node(context);
  Name slots = 0;
  trades.visit([&](std::span<const Node> members, std::span<const Name> sizes) {
    auto member = members.begin();
    for (const Name size : sizes) {
      for (Name i = 1; i <= size; ++i) {
        by_node.push(Record::of(make_arc(*member++, slots++), i == size ? 1 : 0));
      }
    }
  });
  by_node.sort();
  first_name.resize(degrees.nodes());
  for (Node rank = 0; rank < degrees.nodes(); ++rank) first_name[rank] = slots + rank;
  for (Node previous = kNoNode; !by_node.empty();) {
    const Node rank = first(by_node->key);
    TradeSlot slot{second(by_node->key), 0, 0, by_node->value != 0};
    ++by_node;
    if (rank != kNoNode) {
      if (rank != std::exchange(previous, rank)) first_name[rank] = slot.time;
      const bool trades_again = !by_node.empty() && first(by_node->key) == rank;
      slot.next = trades_again ? second(by_node->key) : slots + rank;
      slot.degree = degrees[rank];
    }
    chain.push(slot.packed());
  }
  chain.sort();
  return slots;
}

std::size_t table_memory(const DegreeSequence& degrees, Count slots) {
  return sizeof(Name) * degrees.nodes() +
         TimeForwardTrader::memory_for(slots + degrees.nodes(), degrees.max());
}

}  // namespace

std::size_t em_curveball_memory(const DegreeSequence& degrees, Count slots) {
  return table_memory(degrees, slots) + 3 * ExternalQueue<Edge>::kLeastMemory / 2;
}

void em_curveball(const DegreeSequence& degrees, const TradeSequence& trades, Seed seed,
                  EdgeSource& in, EdgeVisitor out, Context whole) {
  TimeForwardTrader trader(names_for(trades, degrees.nodes()));
  const Context context = whole.without(table_memory(degrees, trades.most_slots()));
  ExternalSorter<Record> chain(context.share(kChainShare));
  Buffer<Name> first_name;
  const Name slots = link_slots(degrees, trades, chain, first_name, context.share(1 - kChainShare));

  ExternalQueue<Edge> queue(context.share(1 - kChainShare));
  EdgeBatcher finished(out);
  const auto send = [&](Edge message) {
    if (first(message) < slots) return queue.push(message);
    finished.push(message - make_arc(slots, slots));
  };
  drain_in_order(in, [&](std::span<const Edge> edges) {
    context.progress.check();
    for (const Edge edge : edges)
      send(make_edge(first_name[first(edge)], first_name[second(edge)]));
  });
  release(first_name);

  const Seed seeds = trade_seeds(seed);
  for (Name time = 0; !chain.empty(); ++chain) {
    const TradeSlot slot = TradeSlot::of(*chain);
    trader.add_member(slot.degree, slot.next);
    if (!slot.ends_group) continue;
    const std::span<const Edge> messages = trader.trade(time, seeds.split(time), queue);
    for (const Edge message : messages) send(message);
    context.progress.advance(messages.size());
    time = slot.time + 1;
  }
  finished.flush();
}

}  // namespace lfrgen
