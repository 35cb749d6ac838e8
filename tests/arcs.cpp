#include "tests/arcs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <set>
#include <utility>

namespace lfrgen::test {
namespace {

void extend(Margins& left, Node row, Node column, Edges& arcs, std::vector<Edges>& found) {
  if (row == left.out.size()) {
    if (std::accumulate(left.in.begin(), left.in.end(), 0U) == 0) found.push_back(arcs);
    return;
  }
  if (left.out[row] == 0) return extend(left, row + 1, 0, arcs, found);
  for (; column < left.in.size(); ++column) {
    if (left.in[column] == 0 || left.offset() + column == row) continue;
    --left.out[row];
    --left.in[column];
    arcs.push_back(make_arc(row, left.offset() + column));
    extend(left, row, column + 1, arcs, found);
    arcs.pop_back();
    ++left.out[row];
    ++left.in[column];
  }
}

std::vector<Degrees> all_lists(Node size, Degree most) {
  std::vector<Degrees> lists{{}};
  for (Node i = 0; i < size; ++i) {
    for (const Degrees& shorter : std::exchange(lists, {})) {
      for (Degree value = 0; value <= most; ++value) lists.emplace_back(shorter).push_back(value);
    }
  }
  return lists;
}

}  // namespace

RankedNodes Margins::ranked() const {
  Buffer<Degree> of_tails(out.begin(), out.end());
  Buffer<Degree> of_heads(offset(), 0);
  of_heads.insert(of_heads.end(), in.begin(), in.end());
  of_tails.resize(of_heads.size(), 0);
  return ranked_nodes(std::move(of_tails), std::move(of_heads),
                      bipartite ? std::optional(offset()) : std::nullopt);
}

bool Margins::fit(const Edges& arcs) const {
  Degrees rows(out.size());
  Degrees columns(in.size());
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const Node column = second(arcs[i]) - offset();
    if (is_loop(arcs[i]) || first(arcs[i]) >= rows.size() || column >= columns.size()) return false;
    if (i > 0 && arcs[i - 1] >= arcs[i]) return false;
    ++rows[first(arcs[i])];
    ++columns[column];
  }
  return rows == out && columns == in;
}

std::vector<Edges> Margins::graphs() const {
  Margins left = *this;
  Edges arcs;
  std::vector<Edges> found;
  extend(left, 0, 0, arcs, found);
  return found;
}

Distribution Margins::uniform() const {
  const std::vector<Edges> all = graphs();
  Distribution chances;
  for (const Edges& graph : all) chances[graph] = 1 / static_cast<double>(all.size());
  return chances;
}

std::ostream& operator<<(std::ostream& out, const Margins& margins) {
  for (const Degree degree : margins.out) out << degree << ' ';
  out << (margins.bipartite ? "by" : "out, in");
  for (const Degree degree : margins.in) out << ' ' << degree;
  return out;
}

std::vector<Margins> all_margins(Node rows, Node columns, bool bipartite) {
  const auto total = [](const Degrees& list) {
    return std::accumulate(list.begin(), list.end(), 0U);
  };
  const std::vector<Degrees> of_columns = all_lists(columns, rows);
  std::vector<Margins> all;
  for (const Degrees& out : all_lists(rows, columns)) {
    if (!std::is_sorted(out.rbegin(), out.rend())) continue;
    for (const Degrees& in : of_columns) {
      if (total(in) == total(out)) all.push_back({out, in, bipartite});
    }
  }
  return all;
}

Margins skewed_margins(Node rows, Node columns, Count draws, bool bipartite) {
  std::mt19937 random(1);
  const auto drawn = [&](Node size) {
    return static_cast<Node>(size * std::pow(static_cast<double>(random()) / 0x1p32, 3));
  };
  std::set<std::pair<Node, Node>> cells;
  Margins margins{Degrees(rows), Degrees(columns), bipartite};
  for (Count i = 0; i < draws; ++i) {
    const Node row = drawn(rows);
    const Node column = drawn(columns);
    if ((row == column && !bipartite) || !cells.emplace(row, column).second) continue;
    ++margins.out[row];
    ++margins.in[column];
  }
  return margins;
}

Distribution after_trade_of_heads(const Distribution& before, Node one, Node other) {
  Distribution after;
  for (const auto& [graph, probability] : before) {
    const std::set<Edge> present(graph.begin(), graph.end());
    Edges fixed;
    std::vector<Node> tails;
    std::vector<Node> heads;
    for (const Edge arc : graph) {
      const Node partner = first(arc) == one ? other : one;
      if ((first(arc) != one && first(arc) != other) || second(arc) == partner ||
          present.contains(make_arc(partner, second(arc)))) {
        fixed.push_back(arc);
      } else {
        tails.push_back(first(arc));
        heads.push_back(second(arc));
      }
    }
    std::vector<Edges> outcomes;
    do {
      Edges& outcome = outcomes.emplace_back(fixed);
      for (std::size_t i = 0; i < tails.size(); ++i)
        outcome.push_back(make_arc(tails[i], heads[i]));
      std::sort(outcome.begin(), outcome.end());
    } while (std::next_permutation(tails.begin(), tails.end()));
    for (const Edges& outcome : outcomes)
      after[outcome] += probability / static_cast<double>(outcomes.size());
  }
  return after;
}

}  // namespace lfrgen::test
