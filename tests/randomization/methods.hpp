#pragma once

#include <set>
#include <utility>
#include <vector>

#include "pipeline/stages/realization.hpp"
#include "randomization/switching/em_es.hpp"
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
                       .in_cache = in_cache,
                       .is_whole = true,
                       .is_null_model = true};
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

/// The key that docs/algorithms.md defines.
inline std::int32_t key_of(Position distance, Seed seed) {
  std::uint32_t x = distance + static_cast<std::uint32_t>(seed.bits());
  x = (x ^ x >> 16) * 0x85ebca6bU;
  x = ((x ^ x >> 15) + static_cast<std::uint32_t>(seed.bits() >> 32)) * 0xc2b2ae35U;
  return static_cast<std::int32_t>((x ^ x >> 15) * 0x9e3779b1U);
}

inline std::vector<std::vector<Node>> groups_of(const TradeSequence& trades) {
  std::vector<std::vector<Node>> groups;
  trades.visit([&](std::span<const Node> members, std::span<const Position> sizes) {
    for (const Position size : sizes) {
      groups.emplace_back(members.begin(), members.begin() + size);
      members = members.subspan(size);
    }
  });
  return groups;
}

inline Edges naive_switching(Edges edges, const SwitchSequence& switches) {
  std::set<Edge> present(edges.begin(), edges.end());
  for (Count i = 0; i < switches.size; ++i) {
    if (i % switches.run_length == 0) edges.assign(present.begin(), present.end());
    const Switch s = switches.at(i);
    const Node x = s.crosswise ? second(edges[s.other]) : first(edges[s.other]);
    const Node y = s.crosswise ? first(edges[s.other]) : second(edges[s.other]);
    const bool arcs = has_arcs(switches.kind);
    const Edge one = arcs ? make_arc(first(edges[s.one]), second(edges[s.other]))
                          : make_edge(first(edges[s.one]), x);
    const Edge other = arcs ? make_arc(first(edges[s.other]), second(edges[s.one]))
                            : make_edge(second(edges[s.one]), y);
    if (is_loop(one) || is_loop(other) || present.contains(one) || present.contains(other))
      continue;
    present.erase(std::exchange(edges[s.one], one));
    present.erase(std::exchange(edges[s.other], other));
    present.insert({one, other});
  }
  return {present.begin(), present.end()};
}

}  // namespace lfrgen::test
