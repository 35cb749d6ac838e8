#include <cmath>

#include "core/support/random.hpp"
#include "havel_hakimi/urns.hpp"
#include "sbm/plain/pair_sample.hpp"
#include "tests/arcs.hpp"
#include "tests/catch.hpp"
#include "tests/lfr/checker.hpp"

namespace lfrgen::test {
namespace {

using Sizes = std::vector<std::uint32_t>;
using Matrix = std::vector<std::vector<double>>;

/// A model that is small enough to list all its graphs.
struct Tiny {
  Sizes sizes;
  Matrix matrix;
  bool directed = false;

  std::size_t block_of(Node node) const {
    std::size_t block = 0;
    for (; node >= sizes[block]; ++block) node -= sizes[block];
    return block;
  }
  double cell_of(Edge edge) const { return matrix[block_of(first(edge))][block_of(second(edge))]; }

  Edges pairs() const {
    Node nodes = 0;
    for (const Node size : sizes) nodes += size;
    Edges pairs;
    for (Node one = 0; one < nodes; ++one) {
      for (Node other = directed ? 0 : one; other < nodes; ++other) {
        if (one != other) pairs.push_back(make_arc(one, other));
      }
    }
    return pairs;
  }

  std::vector<Edges> all_graphs() const {
    std::vector<Edges> graphs(1);
    for (const Edge pair : pairs()) {
      for (std::size_t i = cell_of(pair) > 0 ? graphs.size() : 0; i-- > 0;)
        graphs.emplace_back(Edges(graphs[i])).push_back(pair);
    }
    return graphs;
  }

  Distribution with_independent_edges() const {
    Distribution chances;
    for (const Edges& graph : all_graphs()) {
      double& chance = chances[graph] = 1;
      for (const Edge pair : pairs())
        chance *= std::count(graph.begin(), graph.end(), pair) ? cell_of(pair) : 1 - cell_of(pair);
    }
    return chances;
  }

  /// Uniform on those of the `graphs` that have the matrix as their counts.
  Distribution with_exact_counts(std::vector<Edges> graphs) const {
    std::erase_if(graphs, [&](const Edges& graph) {
      Matrix counts(sizes.size(), std::vector<double>(sizes.size()));
      for (const Edge edge : graph) {
        const std::size_t row = block_of(first(edge));
        const std::size_t column = block_of(second(edge));
        ++counts[row][column];
        if (!directed) counts[column][row] = counts[row][column];
      }
      return counts != matrix;
    });
    Distribution chances;
    for (const Edges& graph : graphs) chances[graph] = 1.0 / graphs.size();
    return chances;
  }

  std::string in_brackets() const {
    std::string text;
    for (const auto& row : matrix) text += fmt::format("[{}]", fmt::join(row, ","));
    return "[" + text + "]";
  }

  /// Whether the rarest graph, drawn ten times on average, comes as often as all others should.
  bool gives(const Distribution& expected, Options options) const {
    REQUIRE(expected.size() > 5);
    double least = 1;
    for (const auto& [graph, chance] : expected) least = std::min(least, chance);
    options.set("model", "sbm").set("community-sizes", sizes).set("threads", 1);
    if (directed) options.set("directed", true);
    const auto samples = std::max<std::size_t>(600, 10 / least);
    return passes_chi_squared(expected, samples, [&](Count seed) {
      Edges edges;
      for (const auto& [tail, head] : make_benchmark(options.set("seed", seed)).edges)
        edges.push_back(make_arc(tail, head));
      return edges;
    });
  }
};

TEST_CASE("probabilities give independent edges", "[sbm][statistical]") {
  const Tiny model = GENERATE(Tiny{{2, 2}, {{0.6, 0.45}, {0.45, 0.3}}},
                              Tiny{{1, 2, 1}, {{0, 0.3, 0}, {0.3, 0.7, 0.5}, {0, 0.5, 0}}},
                              Tiny{{2, 1}, {{0.6, 0.35}, {0.5, 0}}, true});
  CHECK(
      model.gives(model.with_independent_edges(), {{"block-probabilities", model.in_brackets()}}));
}

TEST_CASE("a planted partition has independent edges", "[sbm][statistical]") {
  const Tiny model = GENERATE(Tiny{{1, 2, 1}, {{0.7, 0.4, 0.4}, {0.4, 0.7, 0.4}, {0.4, 0.4, 0.7}}},
                              Tiny{{2, 1}, {{0.7, 0.4}, {0.4, 0.7}}, true});
  CHECK(model.gives(model.with_independent_edges(), {{"p-in", 0.7}, {"p-out", 0.4}}));
}

TEST_CASE("all graphs with exact counts are equally likely", "[sbm][statistical]") {
  const Tiny model = GENERATE(Tiny{{3, 2}, {{2, 2}, {2, 1}}}, Tiny{{4, 1}, {{5, 1}, {1, 0}}},
                              Tiny{{2, 2}, {{1, 3}, {1, 1}}, true});
  CHECK(model.gives(model.with_exact_counts(model.all_graphs()),
                    {{"block-edges", model.in_brackets()}}));
}

TEST_CASE("all graphs with exact counts and degrees are equally likely", "[sbm][statistical]") {
  const auto [model, degrees] = GENERATE(table<Tiny, Sizes>(
      {{{{4, 3}, {{3, 3}, {3, 1}}}, {3, 3, 2, 1, 2, 2, 1}},
       {{{3, 3, 2}, {{1, 2, 1}, {2, 1, 1}, {1, 1, 0}}}, {2, 2, 1, 3, 1, 1, 1, 1}}}));
  CHECK(model.gives(model.with_exact_counts(enumerate_graphs(degrees)),
                    {{"block-edges", model.in_brackets()}, {"degrees", degrees}}));
}

TEST_CASE("so are the directed ones", "[sbm][statistical]") {
  const Tiny model{{3, 2}, {{1, 2}, {3, 1}}, true};
  // The rows of the matrix are dealt evenly.
  const Margins margins{.out = {1, 1, 1, 2, 2}, .in = {1, 2, 1, 1, 2}};
  CHECK(model.gives(model.with_exact_counts(margins.graphs()),
                    {{"block-edges", model.in_brackets()}, {"degrees", margins.in}}));
}

TEST_CASE("a large sample of pairs is distinct, and even over its patch", "[sbm][threads]") {
  const GraphKind kind = GENERATE(GraphKind::kUndirected, GraphKind::kDirected);
  const Patch patch = GENERATE(Patch{100, 600, 100, 600}, Patch{100, 600, 700, 500});
  const Count pairs = patch.pairs(kind);
  const Count wanted = pairs * GENERATE(2, 50, 99, 100) / 100;
  PairSample sample(kind, Seed(wanted));
  sample.add(patch, wanted);
  const Edges edges =
      collect([&](EdgeVisitor visitor) { sample.visit(visitor, Team::alone(), Progress()); });
  REQUIRE(edges.size() == wanted);
  CHECK(std::adjacent_find(edges.begin(), edges.end()) == edges.end());

  // In squares of 100 by 100 nodes.
  std::map<Edge, double> room;
  std::map<Edge, double> drawn;
  for (Node row = patch.first_row; row < patch.first_row + patch.rows; ++row) {
    for (Node column = patch.first_column; column < patch.first_column + patch.columns; ++column)
      room[make_arc(row / 100, column / 100)] += has_arcs(kind) ? row != column : row < column;
  }
  for (const Edge edge : edges) ++drawn[make_arc(first(edge) / 100, second(edge) / 100)];
  const double share = static_cast<double>(wanted) / pairs;
  for (const auto& [square, size] : room)
    CHECK(std::abs(drawn[square] - share * size) <= 5 * std::sqrt(size * share * (1 - share)));
  CHECK(drawn.size() == room.size());
}

TEST_CASE("counts of successes have the binomial mean and variance", "[sbm]") {
  const auto [trials, chance] = GENERATE(table<Count, double>(
      {{7, 0.3}, {40, 0.97}, {100'000, 0.5}, {Count{1} << 60U, 1e-18}, {Count{1} << 50U, 1e-10}}));
  constexpr int kDraws = 20'000;
  Random random(Seed{trials});
  const double mean = trials * chance;
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < kDraws; ++i) {
    const double z =
        (successes_among(trials, chance, random) - mean) / std::sqrt(mean - mean * chance);
    sum += z;
    squares += z * z;
  }
  CHECK(std::abs(sum) < 4.5 * std::sqrt(kDraws));
  CHECK(std::abs(squares / kDraws - 1) < 0.06);
}

}  // namespace
}  // namespace lfrgen::test
