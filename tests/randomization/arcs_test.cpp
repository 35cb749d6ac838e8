// The engines on directed and bipartite graphs.

#include <set>

#include "core/support/parallel.hpp"
#include "havel_hakimi/kleitman_wang.hpp"
#include "null_models/given_degrees/given_arc_degrees.hpp"
#include "pipeline/api/samples.hpp"
#include "randomization/in_memory/engines.hpp"
#include "randomization/pgcb/em_pgcb.hpp"
#include "randomization/switching/em_es.hpp"
#include "randomization/switching/im_es.hpp"
#include "tests/arcs.hpp"
#include "tests/catch.hpp"
#include "tests/randomization/methods.hpp"
#include "tests/targets.hpp"

namespace lfrgen::test {
namespace {

std::vector<Margins> telling_margins() {
  return {
      // A triangle alone, and one that is induced in every graph, amid arcs that can move.
      {{1, 1, 1}, {1, 1, 1}},
      {{3, 3, 3, 5, 5, 1, 1}, {3, 3, 3, 5, 5, 1, 1}},
      // Opposite arcs, forced and free.
      {{4, 3, 2, 2, 1}, {4, 2, 2, 2, 2}},
      {{1, 1, 1, 1}, {1, 1, 1, 1}},
      // An empty row, an empty column, a full row and an isolated node.
      {{4, 2, 1, 1, 0, 0}, {0, 2, 2, 2, 2, 0}},
      // A full and an empty row and column, and a matrix without any.
      {{5, 3, 2, 2, 0}, {4, 2, 2, 2, 2, 0}, true},
      {{3, 2, 1}, {2, 2, 1, 1}, true},
  };
}

Subgraph subgraph_of(const Model& model, Count seed) {
  return model.draw(Seed(seed), 0, [](const std::string&, auto) {})
      .layers.at(kWholeGraph)
      ->subgraph(0);
}

/// What `realize` makes, by the stages alone.
Edges sample_of(const Model& model, const Method& method, Count seed, Context context,
                bool in_cache) {
  Subgraph graph = subgraph_of(model, seed);
  graph.in_cache = graph.in_cache && in_cache;
  return drained(Realization(method).run(graph, context));
}

bool samples_uniformly(const Margins& margins, const Method& method, std::size_t samples,
                       bool in_cache) {
  const GivenArcDegrees model(margins.kind(), margins.out, margins.in, method);
  Sandbox box;
  bool passes = false;
  with_threads(1, [&] {
    passes = passes_chi_squared(margins.uniform(), samples, [&](Count seed) {
      return sample_of(model, method, seed, box.context(kMiB), in_cache);
    });
  });
  return passes;
}

Chain chain_on(const Margins& margins, Trades trades, std::uint32_t rounds) {
  return {std::make_shared<DegreeSequence>(margins.ranked().degrees), trades, rounds, Seed(7)};
}

Edges result_of(const Randomizer& algorithm, const Chain& chain, Context context) {
  return drained(algorithm.run(chain, kleitman_wang(*chain.degrees), context));
}

/// The paper's trade on two sets. The permutation σ is the order of the heads' keys.
void naive_trade(std::vector<std::set<Node>>& heads, Node u, Node v, Seed seed) {
  const auto tradable = [&](Node tail, Node partner) {
    return heads[tail].size() - heads[tail].count(partner);
  };
  if (tradable(u, v) > tradable(v, u)) std::swap(u, v);
  std::map<std::int32_t, Node> disjoint;
  std::size_t wanted = 0;
  for (const auto& [owner, other] : {std::pair(u, v), std::pair(v, u)}) {
    for (const Node head : heads[owner]) {
      if (head == other || heads[other].contains(head)) continue;
      disjoint[key_of(head, seed)] = head;
      wanted += owner == u ? 1 : 0;
    }
  }
  for (std::size_t rank = 0; const auto& [ignored, head] : disjoint) {
    heads[u].erase(head);
    heads[v].erase(head);
    heads[rank++ < wanted ? u : v].insert(head);
  }
}

Edges naive_trades(const Chain& chain) {
  std::vector<std::set<Node>> heads(chain.degrees->nodes());
  for (const Edge arc : drained(kleitman_wang(*chain.degrees)))
    heads[first(arc)].insert(second(arc));
  for (Count time = 0; const std::vector<Node>& group : groups_of(*chain.sequence())) {
    if (group.size() == 2 && group[0] != kNoNode && group[1] != kNoNode)
      naive_trade(heads, group[0], group[1], trade_seeds(chain.seed).split(time));
    time += group.size();
  }
  Edges arcs;
  for (Node tail = 0; tail < heads.size(); ++tail) {
    for (const Node head : heads[tail]) arcs.push_back(make_arc(tail, head));
  }
  return arcs;
}

}  // namespace

TEST_CASE("every algorithm samples arcs uniformly at its default rounds",
          "[randomization][statistical]") {
  const Margins margins = GENERATE(from_range(telling_margins()));
  Method method = GENERATE(from_range(all_methods(0)));
  method.rounds.reset();
  method.start = Start::kAuto;
  CAPTURE(margins, method.algorithm->name, method.trades);
  REQUIRE(margins.graphs().size() > 1);
  CHECK(samples_uniformly(margins, method, method.algorithm == &kEmEs ? 600 : 2000, false));
}

TEST_CASE("so does randomize, from one graph", "[randomization][statistical]") {
  const Margins margins = GENERATE(from_range(telling_margins()));
  const Randomizer* const algorithm = GENERATE(from_range(kRandomizers));
  CAPTURE(margins, algorithm->name);
  std::vector<NodePair> pairs;
  for (const Edges all = margins.graphs().back(); const Edge arc : all)
    pairs.push_back({first(arc), second(arc)});
  Samples made = samples(pairs, {{std::string(name_of(margins.kind())), true},
                                 {"algorithm", std::string(algorithm->name)},
                                 {"seed", 1}});
  CHECK(
      passes_chi_squared(margins.uniform(), algorithm == &kEmEs ? 300 : 3000, [&](Count /*index*/) {
        Edges arcs;
        for (const Samples::Sample sample = made.next().value(); const NodePair arc : sample)
          arcs.push_back(arc.u << 32 | arc.v);
        return arcs;
      }));
}

TEST_CASE("the defaults are uniform on all small margins", "[randomization][statistical]") {
  const bool bipartite = GENERATE(false, true);
  int free = 0;
  for (const Margins& margins : all_margins(4, 4, bipartite)) {
    const bool is_sorted = std::is_sorted(margins.in.rbegin(), margins.in.rend());
    if ((bipartite && !is_sorted) || margins.graphs().size() < 2) continue;
    ++free;
    CAPTURE(margins);
    CHECK(samples_uniformly(margins, {}, 1500, true));
  }
  CHECK(free > 100);
}

TEST_CASE("the rounds allow for the diagonal of a tiny directed graph",
          "[randomization][statistical]") {
  const Margins margins =
      GENERATE(Margins{{2, 2, 1, 1}, {2, 1, 2, 1}}, Margins{{4, 2, 2, 1, 1}, {0, 3, 2, 3, 2}},
               Margins{{3, 1, 1, 1, 1}, {1, 3, 1, 1, 1}});
  CAPTURE(margins);
  CHECK(samples_uniformly(margins, {}, 12'000, true));
}

TEST_CASE("the arcs of a benchmark's subgraph are uniform", "[randomization][statistical]") {
  std::vector<Margins> all = telling_margins();
  all.push_back({{2, 1, 1, 0, 0}, {0, 1, 1, 1, 1}});
  all.push_back({{1, 1, 1, 1, 1}, {1, 1, 1, 1, 1}});
  std::ranges::copy(all_margins(4, 4, false), std::back_inserter(all));
  Sandbox box;
  int switched = 0;
  for (const Margins& margins : all) {
    if (margins.bipartite || margins.graphs().size() < 2) continue;
    CAPTURE(margins);
    const GivenArcDegrees model(margins.kind(), margins.out, margins.in, {});
    const auto part = [&](Count seed) {
      Subgraph graph = subgraph_of(model, seed);
      graph.is_null_model = false;
      return graph;
    };
    if (Realization({}).begin(part(0), box.context()).engine == &kGlobalSwitching) {
      ++switched;
      // The shuffle of the ids could hide a parity that is kept.
      CHECK(std::ranges::max(margins.out) > 1);
    }
    with_threads(1, [&] {
      CHECK(passes_chi_squared(margins.uniform(), 1500, [&](Count seed) {
        return drained(Realization({}).run(part(seed), box.context(kMiB)));
      }));
    });
  }
  CHECK(switched > 50);
}

TEST_CASE("global switches of arcs are uniform on the graphs that they reach",
          "[randomization][statistical]") {
  const Margins margins =
      GENERATE(Margins{{4, 3, 2, 2, 1}, {4, 2, 2, 2, 2}}, Margins{{2, 2, 2, 1, 1}, {2, 1, 1, 2, 2}},
               Margins{{4, 2, 1, 1, 0, 0}, {0, 2, 2, 2, 2, 0}});
  CAPTURE(margins);
  const NodeMap ids = std::make_shared<Buffer<Node>>(margins.ranked().nodes);
  Sandbox box;
  const auto is_uniform = [&](std::uint32_t rounds) {
    Chain chain = chain_on(margins, Trades::kBalanced, rounds);
    return passes_chi_squared(margins.uniform(), 20'000, [&](Count seed) {
      chain.seed = Seed(seed);
      Edges arcs = drained(kleitman_wang(*chain.degrees));
      mix_in_place(kGlobalSwitching, chain, arcs, box.progress());
      return drained(relabelled(streamed(arcs), ids, margins.kind()));
    });
  };
  CHECK(is_uniform(200));
  CHECK_FALSE(is_uniform(1));
}

TEST_CASE("global switches of arcs keep the margins on every instruction set", "[randomization]") {
  // With a matrix of bits, and with hashed cells.
  const Node nodes = GENERATE(65, 700, 9001);
  const Margins margins = skewed_margins(nodes, nodes, 8 * nodes, false);
  const Chain chain = chain_on(margins, Trades::kBalanced, 5);
  Sandbox box;
  const Edges arcs = result_of(kGlobalSwitching, chain, box.context());
  const NodeMap ids = std::make_shared<Buffer<Node>>(margins.ranked().nodes);
  CHECK(margins.fit(drained(relabelled(streamed(arcs), ids, margins.kind()))));
  CHECK((arcs != drained(kleitman_wang(*chain.degrees))));
  on_every_target([&] { CHECK((result_of(kGlobalSwitching, chain, box.context()) == arcs)); });
}

TEST_CASE("without the shuffle no chain turns an induced triangle", "[randomization]") {
  const Chain chain = chain_on(telling_margins()[1], Trades::kBalanced, 200);
  const auto triangle_of = [](Edges arcs) {
    std::erase_if(arcs, [](Edge arc) {
      return std::min(first(arc), second(arc)) < 2 || std::max(first(arc), second(arc)) > 4;
    });
    return arcs;
  };
  const Edges triangle = triangle_of(drained(kleitman_wang(*chain.degrees)));
  REQUIRE(triangle.size() == 3);
  Sandbox box;
  for (const Randomizer* algorithm : kRandomizers)
    CHECK(triangle_of(result_of(*algorithm, chain, box.context())) == triangle);
}

TEST_CASE("a group of tails has the exact distribution of its plain trades",
          "[randomization][statistical]") {
  using Groups = std::vector<std::vector<Node>>;
  const auto a = make_arc;
  const auto [arcs, groups] = GENERATE_COPY(table<Edges, Groups>({
      // No common heads, which is the kernel's short path.
      {{a(0, 3), a(0, 4), a(0, 5), a(1, 6), a(1, 7), a(2, 8)}, {{0, 1, 2}}},
      // Common heads, and arcs both ways inside the group.
      {{a(0, 1), a(0, 2), a(0, 4), a(0, 5), a(1, 0), a(1, 3), a(1, 6), a(2, 1), a(2, 4), a(3, 7)},
       {{0, 1, 2, 3}}},
      {{a(0, 1), a(0, 2), a(0, 3), a(0, 4), a(1, 0), a(1, 2), a(1, 5), a(2, 6)}, {{1, 0}, {2, 0}}},
  }));
  Margins margins{Degrees(9), Degrees(9)};
  for (const Edge arc : arcs) {
    ++margins.out[first(arc)];
    ++margins.in[second(arc)];
  }
  Distribution exact{{arcs, 1}};
  for (const auto& group : groups) {
    for (std::size_t i = 1; i < group.size(); ++i)
      exact = after_trade_of_heads(exact, group[0], group[i]);
  }
  // Trades look only at the out-degrees, and these are in the order of the ranks.
  Chain chain = chain_on(margins, Trades::kBalanced, 0);
  REQUIRE(expanded(*chain.degrees) == margins.out);
  chain.own_trades = std::make_shared<GivenGroups>(groups);
  Sandbox box;
  CHECK(passes_chi_squared(exact, 50'000, [&, start = arcs](Count seed) {
    chain.seed = Seed(seed);
    Edges result = read_all(kImCb.run(chain, streamed(start), box.context()));
    std::sort(result.begin(), result.end());
    return result;
  }));
}

TEST_CASE("all Curveball engines equal the naive trades of arcs", "[randomization]") {
  const Margins margins =
      GENERATE(skewed_margins(1501, 1501, 12'000, false), skewed_margins(60, 60, 9000, false),
               skewed_margins(200, 3000, 12'000, true));
  const Method method = GENERATE(filter(
      [](const Method& m) { return m.trades != Trades::kBalanced; }, from_range(all_methods(4))));
  CAPTURE(method.algorithm->name, method.trades);
  const Chain chain = chain_on(margins, method.trades, 4);
  const Edges expected = naive_trades(chain);
  Sandbox box;
  for (const std::size_t memory : {64 * kKiB, 256 * kMiB})
    CHECK((result_of(*method.algorithm, chain, box.context(memory)) == expected));
  CHECK((expected != drained(kleitman_wang(*chain.degrees))));
}

TEST_CASE("arcs come out the same from any engine, threads, cut and instruction set",
          "[randomization][threads][long]") {
  const Margins margins = skewed_margins(9001, 9001, 280'000, GENERATE(false, true));
  const Chain chain = chain_on(margins, GENERATE(Trades::kBalanced, Trades::kGlobal), 4);
  Sandbox roomy;
  const Edges expected = result_of(kImCb, chain, roomy.context());
  const NodeMap ids = std::make_shared<Buffer<Node>>(margins.ranked().nodes);
  CHECK(margins.fit(drained(relabelled(streamed(expected), ids, margins.kind()))));
  for (const Randomizer* algorithm : {&kEmCb, &kEmGcb}) {
    Sandbox box;
    CHECK((result_of(*algorithm, chain, box.context(512 * kKiB)) == expected));
    CHECK(box.spilled());
  }
  for (const PgcbPlan& plan :
       {PgcbPlan{300, 30, 2000, 256, 64 * kKiB, 256, 0}, PgcbPlan{1U << 20, 1, 0, 4096, 64 * kMiB},
        PgcbPlan{.keeps_rows = true}}) {
    for (const std::size_t threads : {1, 7}) {
      Sandbox box;
      with_threads(threads, [&] {
        CHECK((drained(em_parallel_global_curveball(chain, plan, kleitman_wang(*chain.degrees),
                                                    box.context())) == expected));
      });
      CHECK(box.spilled() == (plan.macrochunk_words > 0));
    }
  }
  on_every_target([&] { CHECK((result_of(kEmPgcb, chain, roomy.context()) == expected)); });
}

TEST_CASE("both switching engines equal the naive switches of arcs", "[randomization]") {
  const Margins margins =
      GENERATE(skewed_margins(12, 12, 150, false), skewed_margins(3000, 900, 40'000, true));
  const DegreeSequence degrees = margins.ranked().degrees;
  Edges arcs = drained(kleitman_wang(degrees));
  const auto at = [size = arcs.size()](Count index) { return random_switch(Seed(5), index, size); };
  const SwitchSequence switches{3 * arcs.size(), arcs.size() / 2, at, margins.kind()};
  Sandbox box;
  const Edges external = collect([&](EdgeVisitor out) {
    em_edge_switching(degrees.nodes(), switches, streamed(arcs), out, box.context(256 * kKiB));
  });
  CHECK((external == naive_switching(arcs, switches)));
  CHECK((external != arcs));
  const Edges expected = naive_switching(arcs, {switches.size, ~Count{0}, at, margins.kind()});
  ImSwitching().run(arcs, 3, Seed(5), box.progress(), margins.kind());
  std::sort(arcs.begin(), arcs.end());
  CHECK((arcs == expected));
}

TEST_CASE("degenerate margins work with every method", "[randomization]") {
  Degrees hub(300, 0);
  hub[0] = 299;
  Degrees leaves(300, 1);
  leaves[0] = 0;
  const Margins margins = GENERATE_COPY(
      Margins{{0}, {0}}, Margins{{1, 0}, {0, 1}}, Margins{{1, 1}, {1, 1}}, Margins{hub, leaves},
      Margins{leaves, hub}, Margins{Degrees(30, 29), Degrees(30, 29)}, Margins{{0, 0}, {0}, true},
      Margins{{3}, {1, 1, 1}, true}, Margins{Degrees(5, 40), Degrees(40, 5), true});
  for (Method method : all_methods(0)) {
    method.rounds.reset();
    CAPTURE(margins, method.algorithm->name, method.trades);
    const GivenArcDegrees model(margins.kind(), margins.out, margins.in, method);
    Sandbox box;
    CHECK(margins.fit(sample_of(model, method, 1, box.context(), false)));
  }
}

}  // namespace lfrgen::test
