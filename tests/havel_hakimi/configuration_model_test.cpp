#include "havel_hakimi/configuration_model.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

#include "core/support/parallel.hpp"
#include "havel_hakimi/power_law.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

constexpr Revision kFirst{Revision::kFirst};

/// The multigraphs that all orders of the edge ends give.
Distribution all_pairings(const Degrees& degrees) {
  std::vector<Node> ends;
  for (Node node = 0; node < degrees.size(); ++node) ends.insert(ends.end(), degrees[node], node);
  Distribution pairings;
  double orders = 0;
  do {
    Edges edges;
    for (std::size_t i = 0; i < ends.size(); i += 2)
      edges.push_back(make_edge(ends[i], ends[i + 1]));
    std::sort(edges.begin(), edges.end());
    ++pairings[edges];
    ++orders;
  } while (std::next_permutation(ends.begin(), ends.end()));
  for (auto& [edges, probability] : pairings) probability /= orders;
  return pairings;
}

TEST_CASE("the configuration model is uniform however few the keys are",
          "[havel_hakimi][statistical]") {
  const Degrees degrees{3, 2, 1, 1, 1};
  const DegreeSequence sequence = DegreeSequence::of(degrees);
  const Distribution exact = all_pairings(degrees);
  Sandbox box;
  const auto is_uniform = [&](Revision revision, Count keys) {
    return passes_chi_squared(exact, 3000, [&](Count seed) {
      return drained(configuration_model(sequence, Seed(seed), revision, box.context(kMiB), keys));
    });
  };
  with_threads(1, [&] {
    for (const Count keys : {Count{1}, Count{3}, kEndKeys}) CHECK(is_uniform({}, keys));
    CHECK_FALSE(is_uniform(kFirst, 3));
  });
  CHECK(passes_chi_squared(exact, 30'000, [&](Count seed) {
    return drained(EdgeStream(configuration_model(sequence, Seed(seed), {})));
  }));
}

TEST_CASE("ties between keys do not join nodes whose ranks are near", "[havel_hakimi]") {
  // The second has runs of ties that are longer than a block.
  const Count keys = GENERATE(Count{100'000}, Count{10});
  constexpr Node kNodes = 20'000;
  const DegreeSequence degrees = DegreeSequence::of(Degrees(kNodes, 10));
  Sandbox box;
  const auto mean_distance = [&](Revision revision) {
    double sum = 0;
    for (const Edge edge :
         drained(configuration_model(degrees, Seed(1), revision, box.context(), keys)))
      sum += second(edge) - first(edge);
    return sum / static_cast<double>(degrees.edges()) / kNodes;
  };
  CHECK(mean_distance({}) == Approx(1.0 / 3).margin(0.003));
  CHECK(mean_distance(kFirst) != Approx(1.0 / 3).margin(0.003));
}

TEST_CASE("the configuration model pairs the ends alike whatever the resources",
          "[havel_hakimi][threads]") {
  const DegreeSequence degrees = draw_degrees(PowerLaw(5, 2000, 2), 12'000, Seed(1));
  const Count keys = GENERATE(Count{1000}, kEndKeys);
  Sandbox box;
  const Edges roomy = read_all(configuration_model(degrees, Seed(2), {}, box.context(), keys));
  Degrees found(degrees.nodes());
  for (const Edge edge : roomy) {
    ++found[first(edge)];
    ++found[second(edge)];
  }
  CHECK(found == expanded(degrees));
  with_threads(3, [&] {
    CHECK((read_all(configuration_model(degrees, Seed(2), {}, box.context(kMiB), keys)) == roomy));
  });
  CHECK(box.spilled());
}

}  // namespace
}  // namespace lfrgen::test
