#include <functional>
#include <numeric>
#include <set>

#include "core/support/parallel.hpp"
#include "havel_hakimi/havel_hakimi.hpp"
#include "havel_hakimi/power_law.hpp"
#include "randomization/kernel/kernel.hpp"
#include "randomization/pgcb/em_pgcb.hpp"
#include "randomization/switching/em_es.hpp"
#include "randomization/switching/im_es.hpp"
#include "tests/catch.hpp"
#include "tests/randomization/methods.hpp"
#include "tests/targets.hpp"

namespace lfrgen::test {
namespace {

/// The paper's trade on sets, one after the other. The permutation σ is the order of the keys that
/// docs/algorithms.md defines.
class NaiveCurveball {
 public:
  NaiveCurveball(const Edges& edges, Node nodes, Position window = 0, NodeMap ids = nullptr)
      : neighbours_(nodes), window_(window), ids_(std::move(ids)) {
    for (const Edge edge : edges) link(first(edge), second(edge));
  }

  void run(const std::vector<std::vector<Node>>& groups, Seed seed) {
    Position time = 0;
    turns_.resize(neighbours_.size());
    for (const auto& group : groups) {
      for (const Node node : group) {
        if (node != kNoNode) turns_[node].insert(time);
        ++time;
      }
    }
    for (Node node = 0; node < turns_.size(); ++node) turns_[node].insert(time + id(node));
    time = 0;
    for (const auto& group : groups) {
      if (group.size() == 2 && group[0] != kNoNode && group[1] != kNoNode)
        trade(group[0], group[1], time, trade_seeds(seed).split(time));
      time += static_cast<Position>(group.size());
    }
  }

  Edges edges() const {
    Edges all;
    for (Node u = 0; u < neighbours_.size(); ++u) {
      for (auto v = neighbours_[u].upper_bound(u); v != neighbours_[u].end(); ++v)
        all.push_back(make_edge(id(u), id(*v)));
    }
    std::sort(all.begin(), all.end());
    return all;
  }

 private:
  Node id(Node rank) const { return ids_ ? (*ids_)[rank] : rank; }

  void link(Node u, Node v) {
    neighbours_[u].insert(v);
    neighbours_[v].insert(u);
  }

  void trade(Node u, Node v, Position time, Seed seed) {
    const bool is_large = neighbours_[u].size() + neighbours_[v].size() >= 512;
    const auto is_held = [&](Node x) {
      return is_large && x != u && x != v && *turns_[x].upper_bound(time) < time + 2 + window_;
    };
    const auto others = [&](Node node) {
      return std::count_if(neighbours_[node].begin(), neighbours_[node].end(),
                           std::not_fn(is_held));
    };
    if (others(u) > others(v)) std::swap(u, v);
    std::map<std::int32_t, Node> disjoint;
    std::size_t wanted = 0;
    for (const auto& [owner, other] : {std::pair(u, v), std::pair(v, u)}) {
      for (const Node x : neighbours_[owner]) {
        if (x == other || is_held(x) || neighbours_[other].contains(x)) continue;
        disjoint[key_of(*turns_[x].upper_bound(time) - time, seed)] = x;
        wanted += owner == u ? 1 : 0;
      }
    }
    std::size_t rank = 0;
    for (const auto& [ignored, x] : disjoint) {
      for (const Node owner : {u, v}) {
        neighbours_[owner].erase(x);
        neighbours_[x].erase(owner);
      }
      link(rank++ < wanted ? u : v, x);
    }
  }

  std::vector<std::set<Node>> neighbours_;
  std::vector<std::set<Position>> turns_;
  Position window_;
  NodeMap ids_;
};

Chain chain_on(const DegreeSequence& degrees, Trades trades, std::uint32_t rounds) {
  return {std::make_shared<DegreeSequence>(degrees), trades, rounds, Seed(7)};
}

Edges randomized(const DegreeSequence& degrees, const Method& method, Context context,
                 std::shared_ptr<const TradeSequence> own_trades = nullptr) {
  Chain chain = chain_on(degrees, method.trades, method.rounds.value_or(10));
  chain.own_trades = std::move(own_trades);
  return drained(method.algorithm->run(chain, havel_hakimi(degrees), context));
}

}  // namespace

TEST_CASE("all Curveball engines equal the naive trades", "[randomization]") {
  const DegreeSequence degrees = GENERATE(draw_degrees(PowerLaw(1, 300, 1.8), 1501, Seed(1)),
                                          draw_degrees(PowerLaw(20, 55, 1), 60, Seed(2)));
  const Method method = GENERATE(filter(
      [](const Method& m) { return m.trades != Trades::kBalanced; }, from_range(all_methods(4))));
  CAPTURE(method.algorithm->name, method.trades);
  NaiveCurveball naive(start_of(degrees), degrees.nodes());
  naive.run(groups_of(ScheduledTrades({degrees, method.trades, method.rounds.value(), Seed(7)})),
            Seed(7));
  Sandbox box;
  CHECK(
      (randomized(degrees, method, box.context(GENERATE(64 * kKiB, 256 * kMiB))) == naive.edges()));
  CHECK((naive.edges() != start_of(degrees)));
}

TEST_CASE("so they do when they hold edges back and trade to ids",
          "[randomization][threads][long]") {
  std::vector<ValueGroup> groups = draw_degrees(PowerLaw(5, 700, 1.5), 1500, Seed(1)).groups();
  groups.push_back({0, 3000});
  const DegreeSequence degrees(groups);
  auto ids = std::make_shared<Buffer<Node>>(degrees.nodes());
  std::iota(ids->begin(), ids->end(), 0);
  Random random(Seed(1));
  shuffle(std::span(*ids), random);
  Chain chain = chain_on(degrees, GENERATE(Trades::kGlobal, Trades::kBalanced), 3);
  chain.ids = ids;
  Sandbox box;
  const auto result_of = [&](const Randomizer& algorithm) {
    return drained(algorithm.run(chain, havel_hakimi(degrees), box.context()));
  };
  const Edges without = result_of(kImCb);
  chain.window = GENERATE(23, 900);
  const Edges expected = result_of(kImCb);
  CHECK((expected != without));
  if (chain.trades == Trades::kGlobal) {
    NaiveCurveball naive(start_of(degrees), degrees.nodes(), chain.window, ids);
    naive.run(groups_of(*chain.sequence()), chain.seed);
    CHECK((expected == naive.edges()));
  }
  Degrees by_id(degrees.nodes());
  for (Node rank = 0; rank < degrees.nodes(); ++rank) by_id[(*ids)[rank]] = degrees[rank];
  CHECK(realises(expected, by_id));
  for (const Randomizer* algorithm : {&kEmCb, &kEmGcb}) CHECK((result_of(*algorithm) == expected));
  for (const std::size_t threads : {1, 7})
    with_threads(threads, [&] { CHECK((result_of(kEmPgcb) == expected)); });
}

TEST_CASE("a caller's own trades are performed as given", "[randomization]") {
  const DegreeSequence degrees = draw_degrees(PowerLaw(2, 40, 2), 200, Seed(1));
  const Buffer<Node> pairs{0, 150, 0, 151, 150, 0, 3, 2, 199, 0};
  const auto trades = std::make_shared<ListedTrades>(pairs);
  NaiveCurveball naive(start_of(degrees), degrees.nodes());
  naive.run(groups_of(*trades), Seed(7));
  Sandbox box;
  CHECK(randomized(degrees, {Start::kHavelHakimi, GENERATE(&kImCb, &kEmCb)}, box.context(),
                   trades) == naive.edges());
}

TEST_CASE("the engines agree in scratch space too", "[randomization]") {
  const DegreeSequence degrees = draw_degrees(PowerLaw(5, 2000, 2), 15'000, Seed(1));
  Sandbox roomy;
  const Edges expected =
      randomized(degrees, {Start::kHavelHakimi, &kImCb, Trades::kBalanced, 3}, roomy.context());
  CHECK(realises(expected, expanded(degrees)));
  for (const Randomizer* algorithm : {&kEmCb, &kEmGcb, &kEmPgcb}) {
    Sandbox box;
    CHECK((randomized(degrees, {Start::kHavelHakimi, algorithm, Trades::kBalanced, 3},
                      box.context(kMiB)) == expected));
    CHECK(box.spilled());
  }
}

TEST_CASE("EM-PGCB gives the same bytes with any threads and any cut",
          "[randomization][threads][long]") {
  const DegreeSequence degrees = draw_degrees(PowerLaw(3, 1500, 1.9), 4001, Seed(1));
  Chain chain = chain_on(degrees, GENERATE(Trades::kBalanced, Trades::kGlobal), 4);
  chain.window = GENERATE(0, 60);
  const std::size_t threads = GENERATE(1, 2, 7, 32);
  // Tiny chunks; a macrochunk that is far larger than its memory; everything in one batch.
  const PgcbPlan plan = GENERATE(PgcbPlan{300, 30, 2000, 256, 64 * kKiB, 256, 0},
                                 PgcbPlan{2000, 100, 50'000, 256, 0, 4096, 0},
                                 PgcbPlan{1U << 20, 1, 0, 4096, 64 * kMiB});
  Sandbox box;
  Edges edges;
  with_threads(threads, [&] {
    edges =
        drained(em_parallel_global_curveball(chain, plan, havel_hakimi(degrees), box.context()));
  });
  CHECK((edges == drained(kImCb.run(chain, havel_hakimi(degrees), box.context()))));
  CHECK(box.spilled() == (plan.macrochunk_words > 0));
}

TEST_CASE("EM-PGCB has a plan for any number of workers", "[randomization]") {
  const Node nodes = GENERATE(10U, 10'000U, 300'000U, 1'000'000U, 30'000'000U);
  const DegreeSequence degrees = draw_degrees(PowerLaw(1, GENERATE(3U, 9U), 2), nodes, Seed(1));
  with_threads(GENERATE(1, 16, 48, 64, 200), [&] {
    REQUIRE(PgcbPlan::make(degrees, Count{1} << 40).fits);
    CHECK(PgcbPlan::make(degrees, PgcbPlan::least_memory(degrees)).fits);
  });
}

TEST_CASE("every compiled instruction set gives the same bytes", "[randomization]") {
  const DegreeSequence degrees = draw_degrees(PowerLaw(1, 2500, 1.9), 20'000, Seed(1));
  std::map<std::string, Edges> results;
  on_every_target([&] {
    Sandbox box;
    Chain chain = chain_on(degrees, Trades::kBalanced, 10);
    chain.window = usual_window(degrees);
    results[kernel_target_name()] =
        drained(kEmPgcb.run(chain, havel_hakimi(degrees), box.context(2 * kMiB)));
  });
  CHECK(results.size() == kernel_targets().size());
  CHECK((results.contains("SCALAR") || results.contains("Scalar") || results.contains("EMU128")));
  for (const auto& [name, edges] : results) {
    CAPTURE(name);
    CHECK((edges == results.begin()->second));
  }
}

TEST_CASE("a round holds every node once, and a hub's partners match its degree",
          "[randomization]") {
  const DegreeSequence degrees = draw_degrees(PowerLaw(10, 1999, 2), 40'000, Seed(1));
  const Round round =
      Schedule{degrees, Trades::kBalanced, 9, Seed(3)}.round(GENERATE(0U, 1U, 2U, 4U));
  std::vector<Node> nodes(round.positions());
  round.nodes(0, round.groups(), nodes.data());
  CHECK(nodes.size() - std::count(nodes.begin(), nodes.end(), kNoNode) == degrees.nodes());
  for (Node rank = 0; rank < degrees.nodes(); ++rank) REQUIRE(nodes[round.position(rank)] == rank);
  std::vector<Position> positions(nodes.size());
  round.positions_of(nodes, positions.data());
  for (Position i = 0; i < nodes.size(); ++i) REQUIRE((nodes[i] == kNoNode || positions[i] == i));
  for (Position group = 0; group < round.groups(); ++group) {
    if (round.start(group + 1) - round.start(group) < 20) continue;
    double partners = 0;
    for (Position i = round.start(group) + 1; i < round.start(group + 1); ++i)
      partners += nodes[i] == kNoNode ? 0 : degrees[nodes[i]];
    REQUIRE(partners == Approx(degrees[nodes[round.start(group)]]).epsilon(0.6));
  }
}

TEST_CASE("plans and positions hold beyond 2^32 edge ends", "[randomization]") {
  const DegreeSequence degrees =
      draw_degrees(PowerLaw::with_mean(100, 10'000, 2), kMaxNodes, Seed(1));
  REQUIRE(degrees.ends() > Count{1} << 37);
  CHECK(positions_in_two_rounds(degrees) < kNoNode);
  const std::size_t memory = PgcbPlan::least_memory(degrees);
  const PgcbPlan plan = PgcbPlan::make(degrees, memory);
  CHECK(memory < 16 * Count{degrees.nodes()});
  CHECK(plan.bucket_memory + plan.macrochunk_memory < memory);
  CHECK(sizeof(Edge) * plan.macrochunk_words < plan.bucket_memory);
  const Round round = Round::global(degrees, Seed(2));
  std::array<Node, 2> last{};
  round.nodes(round.groups() - 2, round.groups() - 1, last.data());
  CHECK(round.position(last[1]) == round.positions() - 2);
  CHECK(std::max(random_switch(Seed(1), 0, degrees.edges()).one,
                 random_switch(Seed(1), 1, degrees.edges()).other) > kNoNode);
  CHECK_THROWS_AS(
      positions_for(ScheduledTrades({degrees, Trades::kGlobal, 10, Seed(1)}), degrees.nodes()),
      InputError);
}

TEST_CASE("EM-ES equals the naive execution of the same switches", "[randomization]") {
  // Nodes, degrees, switches, run length, and how many edges they pick from. Few edges make long
  // chains, and dense graphs make conflicts.
  const auto [nodes, degree, size, run_length, picked] =
      GENERATE(table<Node, Degree, Count, Count, Count>({{10, 5, 3000, 300, 25},
                                                         {12, 9, 2000, 500, 54},
                                                         {2000, 6, 2000, 1000, 4},
                                                         {40, 6, 3000, 1, 120},
                                                         {20'000, 8, 100'000, 30'000, 80'000}}));
  const DegreeSequence degrees = DegreeSequence::of(Degrees(nodes, degree));
  const Edges start = start_of(degrees);
  const auto at = [edges = picked, stride = start.size() / picked](Count index) {
    const Switch drawn = random_switch(Seed(5), index, edges);
    return Switch{drawn.one * stride, drawn.other * stride, drawn.crosswise};
  };
  const SwitchSequence switches{size, run_length, at};
  Sandbox box;
  const Edges result = collect([&](EdgeVisitor out) {
    em_edge_switching(degrees.nodes(), switches, streamed(start), out, box.context(256 * kKiB));
  });
  CHECK((result == naive_switching(start, switches)));
  CHECK((result != start));
  CHECK((box.spilled() || nodes < 20'000));
}

TEST_CASE("IM-ES equals the naive execution of the same switches", "[randomization]") {
  Edges edges = start_of(draw_degrees(PowerLaw(3, 40, 1.5), 80, Seed(1)));
  const auto at = [size = edges.size()](Count index) {
    return random_switch(Seed(5), index, size);
  };
  const Edges expected = naive_switching(edges, {20 * edges.size(), ~Count{0}, at});
  Progress progress;
  ImSwitching().run(edges, 20, Seed(5), progress);
  std::sort(edges.begin(), edges.end());
  CHECK(edges == expected);
}

TEST_CASE("degenerate degrees work with every method and start", "[randomization]") {
  Degrees star(301, 1);
  star[0] = 300;
  Degrees near_star(3001, 2);
  near_star[0] = 2990;
  const Degrees degrees =
      GENERATE_COPY(Degrees{0}, Degrees{0, 0, 0}, Degrees{1, 1}, Degrees{2, 1, 1, 0}, star,
                    near_star, Degrees(40, 39), Degrees{2, 2, 2, 2, 2, 2, 2, 0, 0});
  for (Method method : all_methods(3)) {
    for (const Start start : {Start::kHavelHakimi, Start::kConfigurationModel}) {
      method.start = start;
      CAPTURE(degrees.size(), method.algorithm->name, method.trades, start);
      Sandbox box;
      CHECK(realises(realized(DegreeSequence::of(degrees), method, 1, box.context()), degrees));
    }
  }
}

}  // namespace lfrgen::test
