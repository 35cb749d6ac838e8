#include "pipeline/api/samples.hpp"

#include <ranges>
#include <set>

#include "havel_hakimi/power_law.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

static_assert(std::ranges::input_range<Samples>);

std::vector<NodePair> pairs_of(const Edges& edges) {
  std::vector<NodePair> pairs;
  for (const Edge edge : edges) pairs.push_back({first(edge), second(edge)});
  return pairs;
}

Edges edges_of(std::span<const NodePair> pairs) {
  Edges edges;
  for (const NodePair pair : pairs) edges.push_back(pair.u << 32 | pair.v);
  return edges;
}

std::vector<Edges> all_of(Samples range) {
  std::vector<Edges> graphs;
  for (const Samples::Sample sample : range) graphs.push_back(edges_of(sample));
  CHECK_FALSE(range.next());
  CHECK_THAT(range.report().manifest, ContainsSubstring("\"chosen\""));
  return graphs;
}

TEST_CASE("tests against null models do not depend on the threads", "[pipeline][threads]") {
  const std::vector<NodePair> edges =
      pairs_of(start_of(draw_degrees(PowerLaw(2, 20, 2), 300, Seed(1))));
  std::vector<double> weights;
  for (std::size_t i = 0; i < edges.size(); ++i) weights.push_back(1 + i % 7);
  const auto results_on = [&](int threads) {
    const Options options{{"samples", 24}, {"seed", 1}, {"threads", threads}};
    return significance_from({edges, weights}, Options(options).set("weights", "shuffle"))
               .manifest +
           backbone_from({edges}, Options(options).set("correction", "none")).manifest;
  };
  const std::string alone = results_on(1);
  CHECK_THAT(alone, ContainsSubstring("weighted_rich_club") && ContainsSubstring("p_corrected"));
  CHECK(results_on(4) == alone);
}

TEST_CASE("samples come in one order whatever the resources", "[pipeline][threads]") {
  // Many to a task; in the cache; and beyond it, which the small budget takes one by one.
  const auto [nodes, count] =
      GENERATE(table<Node, std::size_t>({{40, 300}, {3000, 5}, {17'000, 3}}));
  const DegreeSequence degrees = draw_degrees(PowerLaw(2, 20, 2), nodes, Seed(1));
  const std::vector<NodePair> graph = pairs_of(start_of(degrees));
  Options options{{"seed", 3}, {"revision", GENERATE(1, 2)}, {"rounds", 2}};
  Edges single;
  randomize(graph, options, [&](std::span<const NodePair> block) {
    for (const Edge edge : edges_of(block)) single.push_back(edge);
  });
  options.set("samples", count);
  const std::vector<Edges> graphs = all_of(samples(graph, options.set("threads", 3)));
  REQUIRE(graphs.size() == count);
  CHECK((graphs.front() == single));
  CHECK(std::set(graphs.begin(), graphs.end()).size() == count);
  for (const Edges& edges : graphs) REQUIRE(realises(edges, expanded(degrees)));
  CHECK((all_of(samples(graph, options.set("threads", 1).set("memory", "6MiB"))) == graphs));
}

TEST_CASE("samples are uniform and independent, even of their starts", "[pipeline][statistical]") {
  const Degrees degrees = GENERATE(Degrees{3, 2, 2, 1, 1, 1}, Degrees(6, 1));
  Options options{{"seed", 1}};
  // On a matching, the configuration model alone is uniform.
  if (degrees.front() == 1) options.set("start", "configuration-model").set("rounds", 0);
  Distribution both;
  const Distribution uniform = uniform_on(degrees);
  for (const auto& [one, probability] : uniform) {
    for (const auto& [other, its_probability] : uniform) {
      Edges joined = one;
      joined.insert(joined.end(), other.begin(), other.end());
      both[joined] = probability * its_probability;
    }
  }
  Samples endless = samples(pairs_of(uniform.begin()->first), options);
  CHECK(passes_chi_squared(both, 10'000, [&](Count /*index*/) {
    Edges joined = edges_of(endless.next().value());
    for (const Edge edge : edges_of(endless.next().value())) joined.push_back(edge);
    return joined;
  }));
}

TEST_CASE("samples refuse bad options at once, and stop when they are told",
          "[pipeline][threads]") {
  const std::vector<NodePair> graph{{7, 9}, {1, 2}};
  CHECK_THROWS_AS(samples(graph, {{"samples", 0}}), InputError);
  CHECK_THROWS_AS(samples(Options{{"input", "missing.txt"}}), InputError);
  CHECK(all_of(samples(std::span(graph).first(1), {{"samples", 2}})) ==
        std::vector<Edges>(2, {make_edge(7, 9)}));
  bool stop = false;
  Hooks hooks;
  hooks.cancelled = [&] { return stop; };
  Samples endless = samples(graph, {}, hooks);
  stop = true;
  const auto exhaust = [&] {
    while (endless.next()) {
    }
  };
  CHECK_THROWS_AS(exhaust(), Cancelled);
  CHECK_FALSE(endless.next());
}

}  // namespace
}  // namespace lfrgen::test
