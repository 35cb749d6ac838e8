#pragma once

#include "core/support/function_ref.hpp"
#include "randomization/kernel/schedule.hpp"

namespace lfrgen {

/// Any sequence of trades, for IM-CB and EM-CB. It is a row of *slots*, each with a node, cut into
/// groups; a plain trade is a group of two. A slot's index is its time.
class TradeSequence {
 public:
  /// Takes the nodes of some whole groups, and the size of each group.
  using Visitor = FunctionRef<void(std::span<const Node>, std::span<const Name>)>;

  virtual ~TradeSequence() = default;
  /// No fewer than the slots.
  virtual Count most_slots() const = 0;
  /// Gives the same groups on every call.
  virtual void visit(Visitor visitor) const = 0;
};

/// The trades of a schedule. Uniform trades are n/2 random pairs a round.
class ScheduledTrades final : public TradeSequence {
 public:
  explicit ScheduledTrades(const Schedule& schedule) : schedule_(schedule) {}
  Count most_slots() const override;
  void visit(Visitor visitor) const override;

 private:
  void visit_uniform(Visitor visitor) const;

  Schedule schedule_;
};

/// A caller's own trades, as pairs of different ranks.
class ListedTrades final : public TradeSequence {
 public:
  explicit ListedTrades(std::span<const Node> pairs) : pairs_(pairs) {}
  Count most_slots() const override { return pairs_.size(); }
  void visit(Visitor visitor) const override;

 private:
  std::span<const Node> pairs_;
};

/// The number of names that a sequence needs: one for each slot, then one for each node. Refuses
/// a sequence for which 32 bits are too few.
Count names_for(const TradeSequence& trades, Node nodes);

}  // namespace lfrgen
