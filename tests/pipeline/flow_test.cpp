#include <deque>
#include <numeric>

#include "core/storage/sorted_store.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/commands/benchmarks/benchmark_folder.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/flow/limiter.hpp"
#include "pipeline/flow/samples.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"
#include "tests/teams.hpp"

namespace lfrgen::test {
namespace {

constexpr Degree kDegree = 4;

/// Regular graphs on consecutive nodes. Those above 1000 nodes count as large.
class Blocks final : public Layer {
 public:
  Blocks(std::vector<Node> sizes, Seed seed, std::shared_ptr<const EdgeRules> rules = nullptr)
      : sizes_(std::move(sizes)), seed_(seed), rules_(std::move(rules)) {}

  std::size_t size() const override { return sizes_.size(); }
  Count edges() const override { return Count{first_node(size())} * kDegree / 2; }
  SubgraphSize size_of(std::size_t i) const override {
    return {sizes_[i], sizes_[i] * kDegree / 2, sizes_[i] <= 1000};
  }
  Subgraph subgraph(std::size_t i) const override {
    auto ids = std::make_shared<Buffer<Node>>(sizes_[i]);
    std::iota(ids->begin(), ids->end(), first_node(i));
    return {std::make_shared<DegreeSequence>(DegreeSequence::of(Degrees(sizes_[i], kDegree))), ids,
            Subgraph::Seeds::with_rewiring(seed_.split(i)), rules_, size_of(i).small};
  }

 private:
  Node first_node(std::size_t i) const {
    return std::accumulate(sizes_.begin(), sizes_.begin() + i, Node{0});
  }

  std::vector<Node> sizes_;
  Seed seed_;
  std::shared_ptr<const EdgeRules> rules_;
};

/// A model that the product does not have: three layers on the same nodes. Layer k joins only nodes
/// whose distance is k modulo 3. Its first draws are bad.
class ThreeLayers final : public Model {
 public:
  static constexpr Node kNodes = 6000;

  explicit ThreeLayers(unsigned bad_draws, bool broken_rule = false)
      : bad_draws_(bad_draws), broken_rule_(broken_rule) {
    outline_ = {{kNodes, 3 * kNodes * kDegree / 2}};
    outline_.has_rules = true;
    for (const char* name : {"small", "mixed", "whole"})
      outline_.layers.push_back(
          {name, Blocks({kNodes}, Seed(0), rule(0)).subgraph(0), {1000, 2000, true}});
  }

  const Outline& outline() const override { return outline_; }
  unsigned most_attempts() const override { return 3; }

  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override {
    steps("think", [&](const Progress&) {
      if (attempt < bad_draws_) throw BadDraw{"bad luck"};
    });
    return {
        std::make_shared<Truth>(),
        {{"small", std::make_shared<Blocks>(std::vector<Node>(60, 100), seed.split(0), rule(0))},
         {"mixed", std::make_shared<Blocks>(std::vector<Node>{500, 2000, 300, 3000, 200},
                                            seed.split(1), rule(1))},
         {"whole", std::make_shared<Blocks>(std::vector<Node>{kNodes}, seed.split(2), rule(2))}}};
  }

 private:
  struct Truth final : GroundTruth {
    const DegreeSequence& degrees() const override { return sequence; }
    NodeMap ids() const override { return nullptr; }
    Summary summary(const Tally& tally) const override {
      return {{{"illegal", tally.total().rewired.illegal}}, {}};
    }

    DegreeSequence sequence = DegreeSequence::of(Degrees(kNodes, 3 * kDegree));
  };

  std::shared_ptr<const EdgeRules> rule(Node remainder) const {
    return std::make_shared<EdgeRules>(
        EdgeRules{kNodes, [remainder, broken = broken_rule_](Edge edge) {
                    if (broken && first(edge) >= 3000) throw std::domain_error("mine");
                    return (second(edge) - first(edge)) % 3 != remainder;
                  }});
  }

  unsigned bad_draws_;
  bool broken_rule_;
  Outline outline_;
};

/// Another model, after an attempt with other communities that fails while its edges are made.
class FailsLate final : public Model {
 public:
  explicit FailsLate(std::shared_ptr<const Model> model) : model_(std::move(model)) {}

  const Outline& outline() const override { return model_->outline(); }
  unsigned most_attempts() const override { return 2; }
  Blueprint draw(Seed seed, unsigned attempt, Steps steps) const override {
    if (attempt == 1) return model_->draw(seed, 0, steps);
    Blueprint blueprint = model_->draw(seed.split(99), 0, steps);
    const auto fails = [](Edge /*edge*/) -> bool { throw BadDraw{"too late", true}; };
    blueprint.layers.begin()->second = std::make_shared<Blocks>(
        std::vector<Node>{10}, seed, std::make_shared<EdgeRules>(EdgeRules{10, fails}));
    return blueprint;
  }

 private:
  std::shared_ptr<const Model> model_;
};

/// Two layers on the same nodes. A relay keeps the edges of the first, and the second avoids them.
class StackedLayers final : public Model {
 public:
  static constexpr Node kNodes = 60;
  static constexpr Count kEdges = kNodes * kDegree / 2;

  StackedLayers() : outline_{{kNodes, 2 * kEdges}} {
    outline_.has_rules = true;
    outline_.layers = {
        {.name = "first", .in_cache = {20, 40, true}, .kept_words = kEdges},
        {.name = "second",
         .largest = Blocks({kNodes}, Seed(0), std::make_shared<EdgeRules>()).subgraph(0),
         .follows = "first"}};
  }

  const Outline& outline() const override { return outline_; }
  Blueprint draw(Seed seed, unsigned /*attempt*/, Steps /*steps*/) const override {
    const auto kept = std::make_shared<std::optional<SortedStore>>();
    const auto rules = std::make_shared<EdgeRules>(
        EdgeRules{kNodes, [kept](Edge edge) { return (*kept)->contains(edge); }});
    return {
        std::make_shared<Truth>(),
        {{"first", std::make_shared<Keeping>(Blocks({20, 20, 20}, seed.split(0)), kept)},
         {"second", std::make_shared<Blocks>(std::vector<Node>{kNodes}, seed.split(1), rules)}}};
  }

 private:
  struct Keeping final : RelayedLayer {
    Keeping(Blocks own, std::shared_ptr<std::optional<SortedStore>> store)
        : blocks(std::move(own)), kept(std::move(store)) {}

    std::size_t size() const override { return blocks.size(); }
    Count edges() const override { return blocks.edges(); }
    SubgraphSize size_of(std::size_t i) const override { return blocks.size_of(i); }
    Subgraph subgraph(std::size_t i) const override { return blocks.subgraph(i); }

    void open(Context store) override {
      kept->emplace(kNodes, kEdges, Sorter::Shape::kEven, store);
    }
    void take(std::span<const Edge> edges, EdgeVisitor merge) override {
      (*kept)->push(edges);
      merge(edges);
    }
    void close(EdgeVisitor /*merge*/, Context work) override { (*kept)->seal(work.team); }

    Blocks blocks;
    std::shared_ptr<std::optional<SortedStore>> kept;
  };

  struct Truth final : GroundTruth {
    const DegreeSequence& degrees() const override { return sequence; }
    NodeMap ids() const override { return nullptr; }
    Summary summary(const Tally& /*tally*/) const override { return {}; }

    DegreeSequence sequence = DegreeSequence::of(Degrees(kNodes, 2 * kDegree));
  };

  Outline outline_;
};

struct Kept final : WriteStage {
  std::size_t least_memory(Count /*edges*/) const override { return 0; }
  void run(Input input, Context /*context*/) override {
    edges = read_all(std::move(input.graph.edges));
  }

  Edges edges;
  Summary summary;
  std::vector<std::string> phases;
};

Kept made(const Model& model, std::size_t threads, const Method& method = {},
          Team& team = Team::alone()) {
  const Sandbox box;
  Kept kept;
  Session::run(
      {},
      [&](Session& session) {
        Run run(session, {threads, 256 * kMiB, {box.path("")}, &team});
        const Pipeline pipeline(model, method, kept);
        pipeline.fit(run.resources());
        kept.summary = pipeline.run(Seed(1), run);
        for (const Costs::OfPhase& phase : run.costs().phases) kept.phases.push_back(phase.name);
      },
      team);
  return kept;
}

}  // namespace

TEST_CASE("the flow graph takes a new model as it is, on any threads", "[pipeline][threads]") {
  const Method method{.algorithm = GENERATE(&kEmPgcb, &kEmEs), .rounds = 2};
  const Kept alone = made(ThreeLayers(2), 1, method);
  CHECK(realises(alone.edges, Degrees(ThreeLayers::kNodes, 3 * kDegree)));
  CHECK(value_of(alone.summary.realised, "illegal") == Figure::Value(Count{0}));
  CHECK(alone.phases ==
        std::vector<std::string>{"think", "small", "mixed", "whole", "merge", "sort and write"});
  std::array<Count, 3> by_layer{};
  for (const Edge edge : alone.edges) {
    const Node layer = (second(edge) - first(edge)) % 3;
    by_layer[layer] += layer > 0 || first(edge) / 100 == second(edge) / 100 ? 1 : 0;
  }
  CHECK(by_layer == std::array<Count, 3>{12'000, 12'000, 12'000});
  CHECK((made(ThreeLayers(2), 5, method).edges == alone.edges));
}

TEST_CASE("a failure in a node ends the flow graph with that error", "[pipeline][threads]") {
  const std::size_t threads = GENERATE(1, 4);
  CHECK_THROWS_AS(made(ThreeLayers(0, true), threads), std::domain_error);
  CHECK_THROWS_WITH(made(ThreeLayers(3), threads),
                    ContainsSubstring("none of 3 draws") && ContainsSubstring("bad luck"));
}

TEST_CASE("a layer can use what the relay of the one that it follows has kept",
          "[pipeline][threads]") {
  const Degrees degrees(StackedLayers::kNodes, 2 * kDegree);
  const Kept alone = made(StackedLayers(), 1);
  CHECK(realises(alone.edges, degrees));
  CHECK((made(StackedLayers(), 4).edges == alone.edges));

  std::array<Edges, 3> parts;
  run_team(3, [&](Team& team) { parts[team.own()] = made(StackedLayers(), 1, {}, team).edges; });
  Edges together;
  for (const Edges& part : parts) together.insert(together.end(), part.begin(), part.end());
  std::sort(together.begin(), together.end());
  CHECK((together == alone.edges));
}

TEST_CASE("a folder keeps nothing of an attempt that failed", "[pipeline]") {
  const Sandbox box;
  const Options options{{"nodes", 2000},
                        {"average-degree", 10},
                        {"mixing", 0.3},
                        {"seed", 1},
                        {"community-format", GENERATE("nodes", "members")}};
  Benchmark benchmark(job_of(command_named("generate"), options).arguments);
  std::vector<std::string> files;
  for (const char* folder : {"first", "second"}) {
    Session::run({}, [&](Session& session) {
      Run run(session, {1, 256 * kMiB, {box.path("")}});
      files = make_in_folder(benchmark, box.path(folder), false, run).files;
    });
    benchmark.model = std::make_shared<FailsLate>(benchmark.model);
  }
  REQUIRE(files.size() == 2);
  for (const std::string& file : files) {
    CHECK(box.read("first/" + file).size() > 2000);
    CHECK((box.read("second/" + file) == box.read("first/" + file)));
  }
}

TEST_CASE("an endless series does not pile up its phases", "[pipeline]") {
  const Sandbox box;
  const Method method{.algorithm = &kImEs, .rounds = 1};
  std::vector<std::size_t> phases;
  const auto job = [&](Session& session) {
    Run run(session, {1, 256 * kMiB, {box.path("")}});
    Kept kept;
    const auto writer_of = [&](Count sample) -> WriteStage& {
      phases.push_back(run.phases());
      if (sample == 3) throw Cancelled();
      return kept;
    };
    const auto seed_of = [](Count sample) { return Seed(sample); };
    make_samples({ThreeLayers(0), method, Series::kEndless, seed_of, writer_of, 0}, run);
  };
  CHECK_THROWS_AS(Session::run({}, job), Cancelled);
  CHECK(phases == std::vector<std::size_t>(4, 0));
}

TEST_CASE("the limiter admits every subgraph once, in order, and within the share", "[pipeline]") {
  const std::size_t share = GENERATE(std::size_t{0}, 300 * kKiB, 64 * kMiB);
  std::vector<Node> sizes(200, 90);
  sizes[50] = sizes[120] = 5000;
  std::vector<std::size_t> expected{50, 120};
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i] < 5000) expected.push_back(i);
  }
  with_threads(2, [&] {
    Limiter limiter(std::make_shared<Blocks>(sizes, Seed(0)), share, BundleStage({}));
    std::deque<Order> running;
    std::vector<std::size_t> admitted;
    std::size_t widest = 0;
    do {
      if (!running.empty()) limiter.give_back(running.front().memory);
      if (!running.empty()) running.pop_front();
      while (std::optional<Order> order = limiter.admit()) {
        admitted.insert(admitted.end(), order->indices.begin(), order->indices.end());
        running.push_back(*order);
      }
      std::size_t in_use = 0;
      for (const Order& order : running) in_use += order.memory;
      CHECK((running.size() <= 1 || (in_use <= share && running.front().is_bundle)));
      widest = std::max(widest, running.size());
    } while (!limiter.done());
    CHECK(admitted == expected);
    CHECK(widest == (share == 0 ? 1 : (share < kMiB ? 4 : 6)));
  });
}

}  // namespace lfrgen::test
