#pragma once

#include "core/support/function_ref.hpp"
#include "randomization/kernel/schedule.hpp"

namespace lfrgen {

/// Any sequence of trades, for IM-CB and EM-CB. It is a row of *turns*, each with a node, cut into
/// groups; a plain trade is a group of two. A turn's index is its position.
class TradeSequence {
 public:
  /// Takes the nodes of some whole groups, and the size of each group.
  using Visitor = FunctionRef<void(std::span<const Node>, std::span<const Position>)>;

  virtual ~TradeSequence() = default;
  /// No fewer than the turns.
  virtual Count length() const = 0;
  /// Gives the same groups on every call.
  virtual void visit(Visitor visitor) const = 0;
};

/// The trades of a schedule. Uniform trades are n/2 random pairs a round.
class ScheduledTrades final : public TradeSequence {
 public:
  explicit ScheduledTrades(const Schedule& schedule) : schedule_(schedule) {}
  Count length() const override;
  void visit(Visitor visitor) const override;

 private:
  void visit_uniform(Visitor visitor) const;

  Schedule schedule_;
};

/// A caller's own trades, as pairs of different ranks.
class ListedTrades final : public TradeSequence {
 public:
  explicit ListedTrades(Buffer<Node> pairs) : pairs_(std::move(pairs)) {}
  Count length() const override { return pairs_.size(); }
  void visit(Visitor visitor) const override;

 private:
  Buffer<Node> pairs_;
};

/// The number of positions that a sequence needs: one for each turn, then one for each node.
/// Refuses a sequence for which 32 bits are too few.
Count positions_for(const TradeSequence& trades, Node nodes);

}  // namespace lfrgen
