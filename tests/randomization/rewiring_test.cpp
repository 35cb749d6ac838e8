#include <set>

#include "core/support/parallel.hpp"
#include "havel_hakimi/configuration_model.hpp"
#include "havel_hakimi/power_law.hpp"
#include "pipeline/stages/rewiring.hpp"
#include "randomization/rewiring/rewirer.hpp"
#include "randomization/rewiring/simplify.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {

TEST_CASE("rewiring makes the configuration model one simple graph whatever the resources",
          "[randomization][threads]") {
  const DegreeSequence degrees = draw_degrees(PowerLaw(5, 2000, 2), 12'000, Seed(1));
  const auto make = [&](std::size_t threads, std::size_t memory) {
    Sandbox box;
    Edges edges;
    with_threads(threads, [&] {
      Rewirer rewirer(degrees.nodes(), {}, box.context(memory));
      CHECK(
          rewirer.run(EdgeStream(configuration_model(degrees, Seed(2), Revision{})), false, Seed(3))
              .switches > 0);
      edges = drained(rewirer.take_graph());
    });
    CHECK(box.spilled() == (memory <= kMiB));
    return edges;
  };
  const Edges edges = make(1, kMiB);
  CHECK(realises(edges, expanded(degrees)));
  CHECK((edges == make(3, 256 * kMiB)));
}

TEST_CASE("rewiring removes forbidden edges in few passes, also when half are",
          "[randomization][threads][long]") {
  const Node classes = GENERATE(2U, 500U);
  const Degrees degrees(40'000, 16);
  const auto forbidden = [&](Edge edge) { return first(edge) % classes == second(edge) % classes; };
  Buffer<Edge> start = configuration_model(DegreeSequence::of(degrees), Seed(1), Revision{});
  REQUIRE(rewire_in_memory(start, {}, Seed(3)).illegal == 0);
  const auto rewire = [&](std::size_t threads, std::size_t memory) {
    Sandbox box;
    Edges edges;
    with_threads(threads, [&] {
      Rewirer rewirer(40'000, forbidden, box.context(memory));
      const Rewired rewired =
          rewirer.settle(rewirer.run(EdgeStream(start), true, Seed(2)), {2, 1}, Seed(4));
      CHECK(rewired.illegal == 0);
      CHECK(rewired.settled > start.size() / 4);
      edges = drained(rewirer.take_graph());
    });
    return edges;
  };
  const Edges edges = rewire(1, 2 * kMiB);
  CHECK(realises(edges, degrees));
  CHECK(std::none_of(edges.begin(), edges.end(), forbidden));
  CHECK((edges == rewire(3, 256 * kMiB)));
}

TEST_CASE("settling makes all legal graphs equally likely", "[randomization][statistical]") {
  const auto degrees =
      std::make_shared<DegreeSequence>(DegreeSequence::of(Degrees{3, 3, 2, 2, 1, 1, 1, 1}));
  const auto forbidden = [](Edge edge) { return first(edge) % 3 == second(edge) % 3; };
  std::vector<Edges> legal = enumerate_graphs(expanded(*degrees));
  std::erase_if(legal, [&](const Edges& edges) {
    return std::any_of(edges.begin(), edges.end(), forbidden);
  });
  Distribution uniform;
  for (const Edges& edges : legal) uniform[edges] = 1 / static_cast<double>(legal.size());

  const auto rules = std::make_shared<EdgeRules>(EdgeRules{8, forbidden});
  Sandbox box;
  const auto is_uniform = [&](unsigned revision) {
    const Method method{.revision = {revision}};
    RewiringStage rewiring(method, box.context());
    return passes_chi_squared(uniform, 40'000, [&](Count seed) {
      const SingleSubgraph layer(
          {degrees, nullptr, Subgraph::Seeds::with_rewiring(Seed(seed)), rules, true});
      Bundle bundle =
          BundleStage({}).run(layer, std::array<std::size_t, 1>{}, layer.edges(), box.context());
      return drained(rewiring.run(rewiring.screened(std::move(bundle))).edges);
    });
  };
  CHECK(is_uniform(3));
  CHECK(is_uniform(2));
  CHECK_FALSE(is_uniform(1));
}

TEST_CASE("rewiring ends, and says so, where no legal graph exists", "[randomization]") {
  Edges edges = start_of(DegreeSequence::of(Degrees(10, 9)));
  CHECK(rewire_in_memory(
            edges, [](Edge edge) { return edge == make_edge(0, 1); }, Seed(1))
            .illegal > 0);
}

TEST_CASE("the first pass keeps the degrees, and lists every illegal edge that it leaves",
          "[randomization]") {
  // The last has more edges than pairs of nodes.
  const auto [nodes, size] =
      GENERATE(table<Node, std::size_t>({{1, 3}, {9, 0}, {60, 900}, {20, 600}}));
  const Tile tile = GENERATE(Tile::kInduced, Tile::kBipartite);
  const auto tally = [&](const Edges& edges) {
    std::map<Node, int> degrees;
    for (const Edge edge : edges) {
      ++degrees[first(edge)];
      ++degrees[second(edge) + (tile == Tile::kBipartite ? 1000 : 0)];
    }
    return degrees;
  };
  Random random(Seed(1));
  Edges start(size);
  for (Edge& edge : start) {
    edge = random.below(nodes);
    edge = (tile == Tile::kInduced ? make_edge : make_arc)(second(edge), random.below(nodes));
  }
  Edges edges = start;
  const std::size_t left = simplify(edges, tile, nodes, Seed(2)).size();
  CHECK(tally(edges) == tally(start));
  const std::set<Edge> legal(edges.begin(), edges.end() - static_cast<std::ptrdiff_t>(left));
  CHECK(legal.size() + left == size);
  for (const Edge edge : legal) CHECK((tile == Tile::kBipartite || first(edge) < second(edge)));
  CHECK((left == 0) == (size <= nodes * (nodes - 1) / 2));
  // With so many nodes it takes a hash table in place of a matrix.
  simplify(start, tile, 100'000, Seed(2));
  CHECK(start == edges);
}

TEST_CASE("the first pass finds a single repeat or loop in a sparse tile", "[randomization]") {
  const Tile tile = GENERATE(Tile::kInduced, Tile::kBipartite);
  Edges simple(20'003);
  for (Node i = 0; i < simple.size(); ++i) simple[i] = make_arc(i, 50'000 + i % 97);
  const auto simplified = [&](Edges edges) {
    CHECK(simplify(edges, tile, 100'000, Seed(2)).empty());
    return edges;
  };
  CHECK((simplified(simple) == simple));
  for (const std::size_t at : {0, 6, 8, 19'999, 20'002}) {
    Edges edges = simple;
    edges[at] = edges[7];
    edges = simplified(edges);
    CHECK(std::set(edges.begin(), edges.end()).size() == edges.size());
    (edges = simple)[at] = make_arc(30'000, 30'000);
    CHECK((simplified(edges) == edges) == (tile == Tile::kBipartite));
  }
}

}  // namespace lfrgen::test
