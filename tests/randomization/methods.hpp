#pragma once

#include <vector>

#include "pipeline/stages/realization.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {

/// Every algorithm with every schedule that it supports.
inline std::vector<Method> all_methods(std::uint32_t rounds) {
  std::vector<Method> methods;
  for (const Randomizer* algorithm : kRandomizers) {
    for (const Trades trades : {Trades::kBalanced, Trades::kGlobal, Trades::kUniform}) {
      if (algorithm->supports(trades) || (!algorithm->trades() && trades == Trades::kBalanced)) {
        methods.push_back({Start::kHavelHakimi, algorithm, trades, rounds});
      }
    }
  }
  return methods;
}

inline Edges realized(const DegreeSequence& degrees, const Method& method, Count seed,
                      Context context, bool in_cache = false) {
  const Subgraph graph{.degrees = std::make_shared<DegreeSequence>(degrees),
                       .seeds = Subgraph::Seeds::of_realization(Seed(seed)),
                       .in_cache = in_cache};
  return drained(Realization(method).run(graph, context));
}

/// Groups that a test spells out.
class GivenGroups final : public TradeSequence {
 public:
  explicit GivenGroups(std::vector<std::vector<Node>> groups) : groups_(std::move(groups)) {}

  Count length() const override {
    Count turns = 0;
    for (const auto& group : groups_) turns += group.size();
    return turns;
  }
  void visit(Visitor visitor) const override {
    for (const auto& group : groups_) {
      const auto size = static_cast<Position>(group.size());
      visitor(group, {&size, 1});
    }
  }

 private:
  std::vector<std::vector<Node>> groups_;
};

}  // namespace lfrgen::test
