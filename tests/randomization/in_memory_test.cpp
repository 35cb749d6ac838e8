// Global switches, trades on rows of bits, and the start that is mixed in tiles.

#include "randomization/in_memory/global_switches.hpp"

#include <cmath>
#include <numeric>

#include "core/support/parallel.hpp"
#include "havel_hakimi/power_law.hpp"
#include "randomization/in_memory/bit_trades.hpp"
#include "randomization/in_memory/engines.hpp"
#include "randomization/in_memory/subsets.hpp"
#include "tests/catch.hpp"
#include "tests/randomization/methods.hpp"
#include "tests/targets.hpp"
#include "tests/teams.hpp"

namespace lfrgen::test {
namespace {

const std::vector kEngines{&kGlobalSwitching, &kBitCurveball, &kHubCurveball};

Edges sorted(Edges edges) {
  std::sort(edges.begin(), edges.end());
  return edges;
}

Distribution uniform_among(std::vector<Edges> graphs, const ForbiddenRule& forbidden) {
  std::erase_if(graphs, [&](const Edges& edges) {
    return forbidden && std::any_of(edges.begin(), edges.end(), std::cref(forbidden));
  });
  Distribution uniform;
  for (const Edges& edges : graphs) uniform[edges] = 1 / static_cast<double>(graphs.size());
  return uniform;
}

ForbiddenRule same_remainder(Node modulus) {
  return [modulus](Edge edge) { return first(edge) % modulus == second(edge) % modulus; };
}

TEST_CASE("every string of bits with so many ones is drawn as often",
          "[randomization][statistical]") {
  const auto [length, ones] = GENERATE(
      table<Index, Index>({{0, 0}, {5, 2}, {12, 11}, {13, 3}, {16, 8}, {17, 9}, {70, 68}}));
  CAPTURE(length, ones);
  // A string stands for the places of its rarer bits.
  const Word rarer = 2 * ones <= length ? 1 : 0;
  std::vector<Edges> strings;
  std::vector<char> is_rare(length, 0);
  std::fill_n(is_rare.begin(), std::min(ones, length - ones), 1);
  do {
    Edges& places = strings.emplace_back();
    for (Index place = 0; place < length; ++place) {
      if (is_rare[place] != 0) places.push_back(place);
    }
  } while (std::prev_permutation(is_rare.begin(), is_rare.end()));

  Subsets subsets(Seed(1));
  CHECK(passes_chi_squared(uniform_among(strings, {}), 20 * strings.size() + 5000,
                           [&, length = length, ones = ones](Count) {
                             std::array<Word, 2> words{};
                             subsets.draw(length, ones, words.data());
                             Edges places;
                             for (Index place = 0; place < length; ++place) {
                               if ((words[place / 64] >> place % 64 & 1) == rarer)
                                 places.push_back(place);
                             }
                             return places;
                           }));
}

TEST_CASE("each engine in memory is uniform, also under a rule", "[randomization][statistical]") {
  const Randomizer* const engine = GENERATE(from_range(kEngines));
  const Degrees degrees =
      GENERATE(Degrees{1, 1, 1, 1}, Degrees{4, 3, 2, 2, 2, 1}, Degrees{3, 3, 2, 2, 1, 1, 1, 1});
  const ForbiddenRule forbidden =
      degrees.size() == 8 && GENERATE(false, true) ? same_remainder(3) : ForbiddenRule();
  CAPTURE(engine->name, degrees, static_cast<bool>(forbidden));
  const Distribution uniform = uniform_among(enumerate_graphs(degrees), forbidden);
  const auto sequence = std::make_shared<DegreeSequence>(DegreeSequence::of(degrees));
  Sandbox box;
  const auto is_uniform = [&](std::uint32_t rounds) {
    return passes_chi_squared(uniform, 20'000, [&](Count seed) {
      Edges edges = uniform.begin()->first;
      mix_in_place(
          *engine,
          {.degrees = sequence, .rounds = rounds, .seed = Seed(seed), .forbidden = forbidden},
          edges, box.progress());
      return sorted(edges);
    });
  };
  CHECK(is_uniform(engine == &kGlobalSwitching ? 80 : 25));
  if (degrees.size() == 8) CHECK_FALSE(is_uniform(1));
}

TEST_CASE("global switches and trades are uniform with any number of rows of bits",
          "[randomization][statistical]") {
  const Degrees degrees{4, 3, 3, 2, 2, 1, 1};
  const DegreeSequence sequence = DegreeSequence::of(degrees);
  const Node rows = GENERATE(0, 2, 4);
  CHECK(passes_chi_squared(uniform_on(degrees), 20'000, [&](Count seed) {
    Edges edges = start_of(sequence);
    CellTable table(rows, sequence.nodes(), edges.size());
    mark_in_rows(edges, table);
    Random random{Seed(seed)};
    for (int round = 0; round < 16; ++round) {
      switch_for_epoch(edges, Tile::kInduced, {}, table, 3, random);
      if (rows > 0) trade_heavy_rows(edges, sequence, {}, table, rows, 1, random);
    }
    return sorted(edges);
  }));
}

// With a hundred edges in 4,096 cells or twice as many, most epochs have some that share one.
TEST_CASE("edges that share a hashed cell bring no bias", "[randomization][statistical]") {
  const Degrees inner{3, 2, 2, 1, 1, 1};
  const Edges start = start_of(DegreeSequence::of(inner));
  const auto is_inner = [](Edge edge) { return second(edge) < 6; };
  // The other edges are free to switch among each other.
  const ForbiddenRule across = [](Edge edge) { return (first(edge) < 6) != (second(edge) < 6); };
  CHECK(passes_chi_squared(uniform_on(inner), 3000, [&](Count seed) {
    Edges edges = start;
    for (Node node = 6; node < 46; node += 2) edges.push_back(make_edge(node, node + 1));
    CellTable table(0, 0, 1);
    Random random{Seed(seed)};
    switch_globally(edges, Tile::kInduced, across, table, 300, random);
    std::erase_if(edges, std::not_fn(is_inner));
    return sorted(edges);
  }));
}

TEST_CASE("global switches are uniform on a tile between two sets",
          "[randomization][statistical]") {
  // The first set is the odd nodes, so an edge's ends are not always in order.
  const Distribution uniform =
      uniform_among(enumerate_graphs({3, 3, 2, 2, 1, 1, 1, 1}), same_remainder(2));
  CHECK(passes_chi_squared(uniform, 10'000, [&](Count seed) {
    Edges edges = uniform.begin()->first;
    for (Edge& edge : edges) edge = first(edge) % 2 == 1 ? edge : reversed(edge);
    Random random{Seed(seed)};
    switch_globally(edges, Tile::kBipartite, {}, 60, random);
    turn_outside(Tile::kBipartite, edges);
    return sorted(edges);
  }));
}

TEST_CASE("the engines in memory keep the degrees and the rule on every instruction set",
          "[randomization]") {
  const Randomizer* const engine = GENERATE(from_range(kEngines));
  // Rows of one word, of a few, and of more than a list of columns takes; whole blocks and a rest.
  const auto [nodes, largest] =
      GENERATE(table<Node, Degree>({{63, 30}, {64, 30}, {65, 30}, {700, 300}, {66'000, 9000}}));
  if (engine != &kHubCurveball && nodes > 2048) return;
  const auto degrees = std::make_shared<DegreeSequence>(
      draw_degrees(PowerLaw(nodes > 2048 ? 1 : 2, largest, 2.4), nodes, Seed(1)));
  const Edges start = start_of(*degrees);
  const std::set<Edge> at_first(start.begin(), start.end());
  const ForbiddenRule forbidden = GENERATE(false, true) ? ForbiddenRule([&](Edge edge) {
    return (first(edge) + second(edge)) % 5 == 0 && !at_first.contains(edge);
  })
                                                        : ForbiddenRule();
  CAPTURE(engine->name, nodes);
  Sandbox box;
  const auto mixed = [&] {
    Edges edges = start;
    mix_in_place(*engine,
                 {.degrees = degrees, .rounds = 2, .seed = Seed(1), .forbidden = forbidden}, edges,
                 box.progress());
    return edges;
  };
  const Edges edges = mixed();
  CHECK(realises(sorted(edges), expanded(*degrees)));
  CHECK(sorted(edges) != start);
  if (forbidden) CHECK(forbidden.among(edges).empty());
  on_every_target([&] { CHECK((mixed() == edges)); });
}

/// Four hubs and many leaves, for which the chance of each graph among the hubs is known.
struct FewHubs {
  static constexpr Node kHubs = 4;

  /// The leaves that no hub takes are matched with each other.
  Distribution among_hubs(const ForbiddenRule& forbidden) const {
    Distribution chances;
    for (unsigned chosen = 0; chosen < 64; ++chosen) {
      Edges edges;
      std::vector<double> free(kHubs, degree);
      for (Node one = 0, pair = 0; one < kHubs; ++one) {
        for (Node other = one + 1; other < kHubs; ++other) {
          if ((chosen >> pair++ & 1) == 0) continue;
          edges.push_back(make_edge(one, other));
          --free[one];
          --free[other];
        }
      }
      if (forbidden && !forbidden.among(edges).empty()) continue;
      const double pairs = (leaves - std::accumulate(free.begin(), free.end(), 0.0)) / 2;
      double ways = -std::lgamma(pairs + 1) - pairs * std::log(2);
      for (const double ends : free) ways -= std::lgamma(ends + 1);
      chances[edges] = ways;
    }
    const double of_none = chances.at({});
    double sum = 0;
    for (auto& [edges, chance] : chances) sum += chance = std::exp(chance - of_none);
    for (auto& [edges, chance] : chances) chance /= sum;
    return chances;
  }

  Subgraph subgraph(const ForbiddenRule& forbidden, bool in_cache) const {
    const std::array<ValueGroup, 2> groups{{{degree, kHubs}, {1, leaves}}};
    return {.degrees = std::make_shared<DegreeSequence>(groups),
            .rules = forbidden ? std::make_shared<EdgeRules>(EdgeRules{kHubs + leaves, forbidden})
                               : nullptr,
            .in_cache = in_cache};
  }

  Degree degree;
  Node leaves;
};

TEST_CASE("the edges between a few large hubs have their exact distribution",
          "[randomization][statistical]") {
  // In tiles, also under a rule; and in memory.
  const auto [hubs, in_cache, has_rule, engine] =
      GENERATE(table<FewHubs, bool, bool, const Randomizer*>(
          {{{150, 16'000}, false, false, &kGlobalSwitching},
           {{150, 16'000}, false, true, &kGlobalSwitching},
           {{50, 2400}, true, false, &kGlobalSwitching}}));
  CAPTURE(hubs.degree, in_cache, has_rule);
  const ForbiddenRule forbidden =
      has_rule ? ForbiddenRule([](Edge edge) { return edge == make_edge(0, 1); }) : ForbiddenRule();
  Subgraph graph = hubs.subgraph(forbidden, in_cache);
  Sandbox box;
  CHECK(Realization({}).begin(graph, box.context()).engine == engine);
  const Distribution exact = hubs.among_hubs(forbidden);
  const auto is_uniform = [&](const Method& method) {
    return passes_chi_squared(exact, 2500, [&](Count seed) {
      graph.seeds = Subgraph::Seeds::with_rewiring(Seed(seed));
      Edges edges = read_all(Realization(method).run(graph, box.context()));
      std::erase_if(edges, [](Edge edge) { return second(edge) >= FewHubs::kHubs; });
      return sorted(edges);
    });
  };
  with_threads(1, [&] {
    CHECK(is_uniform({}));
    CHECK_FALSE(is_uniform({.start = Start::kConfigurationModel, .rounds = 0}));
  });
}

TEST_CASE("a start that is mixed in tiles is the same whatever the resources", "[randomization]") {
  // One pass, with few forbidden edges and with many; and several passes.
  const auto [largest, communities] =
      GENERATE(table<Degree, Node>({{30, 5000}, {30, 20}, {3000, 5}}));
  constexpr Node kNodes = 30'000;
  const DegreeSequence degrees = draw_degrees(PowerLaw(4, largest, 2.2), kNodes, Seed(1));
  const ForbiddenRule forbidden = same_remainder(communities);
  const auto mixed = [&](Context context) {
    const Subgraph graph{.degrees = std::make_shared<DegreeSequence>(degrees),
                         .seeds = Subgraph::Seeds::with_rewiring(Seed(1)),
                         .rules = std::make_shared<EdgeRules>(EdgeRules{kNodes, forbidden}),
                         .processes = context.team.size()};
    return drained(Realization({}).run(graph, context));
  };
  Sandbox box;
  Edges edges;
  with_threads(1, [&] { edges = mixed(box.context()); });
  CHECK(realises(edges, expanded(degrees)));
  CHECK(forbidden.among(edges).empty());
  with_threads(3, [&] { CHECK((mixed(box.context(0)) == edges)); });

  std::vector<Sandbox> boxes(3);
  std::vector<Edges> parts(3);
  run_team(3, [&](Team& team) {
    parts[team.own()] = mixed(boxes[team.own()].context(kMiB).among(team));
  });
  parts[0].insert(parts[0].end(), parts[1].begin(), parts[1].end());
  parts[0].insert(parts[0].end(), parts[2].begin(), parts[2].end());
  CHECK((sorted(parts[0]) == edges));
}

}  // namespace
}  // namespace lfrgen::test
