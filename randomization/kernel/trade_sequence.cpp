#include "randomization/kernel/trade_sequence.hpp"

#include <array>

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

constexpr Position kGroupsAtOnce = 1024;

void visit_pairs(std::span<const Node> pairs, TradeSequence::Visitor visitor) {
  std::array<Position, kGroupsAtOnce> twos;
  twos.fill(2);
  while (!pairs.empty()) {
    const std::size_t count = std::min(twos.size(), pairs.size() / 2);
    visitor(pairs.first(2 * count), std::span(twos).first(count));
    pairs = pairs.subspan(2 * count);
  }
}

}  // namespace

Count ScheduledTrades::length() const {
  return schedule_.rounds * most_positions(schedule_.degrees);
}

void ScheduledTrades::visit(Visitor visitor) const {
  if (schedule_.degrees.connected() < 2) return;
  if (schedule_.trades == Trades::kUniform) return visit_uniform(visitor);
  Buffer<Node> nodes;
  std::array<Position, kGroupsAtOnce> sizes;
  for (std::uint32_t index = 0; index < schedule_.rounds; ++index) {
    const Round round = schedule_.round(index);
    for (Position begin = 0; begin < round.groups(); begin += kGroupsAtOnce) {
      const Position end = std::min(round.groups(), begin + kGroupsAtOnce);
      const std::size_t turns = round.start(end) - round.start(begin);
      round.nodes(begin, end, room_for(nodes, turns));
      for (Position g = begin; g < end; ++g) sizes[g - begin] = round.start(g + 1) - round.start(g);
      visitor(std::span(nodes).first(turns), std::span(sizes).first(end - begin));
    }
  }
}

void ScheduledTrades::visit_uniform(Visitor visitor) const {
  const Node nodes = schedule_.degrees.connected();
  Random random(schedule_.seed.split(kScheduleBranch));
  std::array<Node, std::size_t{2} * kGroupsAtOnce> pairs;
  for (Count left = Count{schedule_.rounds} * (nodes / 2); left > 0;) {
    const std::size_t count = std::min<Count>(left, kGroupsAtOnce);
    for (std::size_t i = 0; i < count; ++i) {
      const Node one = random.below(nodes);
      const Node other = random.below(nodes - 1);
      pairs[2 * i] = one;
      pairs[2 * i + 1] = other + (other >= one ? 1 : 0);
    }
    visit_pairs(std::span(pairs).first(2 * count), visitor);
    left -= count;
  }
}

void ListedTrades::visit(Visitor visitor) const { visit_pairs(pairs_, visitor); }

Count positions_for(const TradeSequence& trades, Node nodes) {
  const Count positions = trades.length() + nodes;
  if (positions >= kNoNode) {
    refuse(
        "im-cb and em-cb take about 2^31 trades at most, and this job has {}. Lower --rounds, "
        "or use --algorithm em-pgcb",
        trades.length() / 2);
  }
  return positions;
}

}  // namespace lfrgen
