#include "havel_hakimi/configuration_model.hpp"
#include "havel_hakimi/tiled_pairing.hpp"
#include "havel_hakimi/urns.hpp"

#include <algorithm>

#include "core/support/parallel.hpp"
#include "havel_hakimi/power_law.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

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

Edges tiled(const DegreeSequence& degrees, Seed seed, Context context,
            Count tile_edges = TileShape().edges) {
  return collect([&](EdgeVisitor out) {
    const auto visit = [&](const PairedTile& tile) {
      tile.to_ranks();
      out(tile.arcs);
    };
    pair_in_tiles(degrees, seed, context, visit, {tile_edges});
  });
}

/// By Pascal's triangle.
double choose(Count n, Count k) {
  std::vector<double> row(k + 1, 0);
  row[0] = 1;
  for (Count i = 0; i < n; ++i) {
    for (Count j = k; j > 0; --j) row[j] += row[j - 1];
  }
  return row[k];
}

TEST_CASE("the configuration model is uniform in any number of classes",
          "[havel_hakimi][statistical]") {
  const Degrees degrees = GENERATE(Degrees{3, 2, 1, 1, 1}, Degrees{5, 1, 1, 1, 0});
  const DegreeSequence sequence = DegreeSequence::of(degrees);
  const Distribution exact = all_pairings(degrees);
  Sandbox box;
  with_threads(1, [&] {
    for (const Count tile_edges : {1, 2, 100}) {
      CHECK(passes_chi_squared(exact, 20'000, [&](Count seed) {
        return tiled(sequence, Seed(seed), box.context(), tile_edges);
      }));
    }
  });
  CHECK(passes_chi_squared(exact, 30'000, [&](Count seed) {
    return drained(EdgeStream(configuration_model(sequence, Seed(seed), Revision{})));
  }));
}

TEST_CASE("urns give the exact distributions", "[havel_hakimi][statistical]") {
  const auto [drawn, marked, all] =
      GENERATE(table<Count, Count, Count>({{6, 8, 20}, {18, 17, 20}, {3, 1, 4}, {5, 12, 12}}));
  Distribution among;
  for (Count x = 0; x <= std::min(drawn, marked); ++x) {
    const double ways = choose(marked, x) * choose(all - marked, drawn - x);
    if (ways > 0) among[{x}] = ways / choose(all, drawn);
  }
  Random random(Seed(1));
  CHECK(passes_chi_squared(among, 50'000, [&, n = drawn, k = marked, total = all](Count) {
    return Edges{marked_among(n, k, total, random)};
  }));
  // The marked items take random places in a row of pairs: x whole pairs, and one half of others.
  Distribution within;
  for (Count x = 0; 2 * x <= marked; ++x) {
    const double ways = choose(all / 2, x) * choose(all / 2 - x, marked - 2 * x) *
                        static_cast<double>(Count{1} << (marked - 2 * x));
    if (ways > 0) within[{x}] = ways / choose(all, marked);
  }
  CHECK(passes_chi_squared(within, 50'000, [&, k = marked, total = all](Count) {
    return Edges{pairs_within(k, total, random)};
  }));
}

TEST_CASE("an urn keeps its mean and variance beyond 2^32 items", "[havel_hakimi][statistical]") {
  constexpr Count kAll = 40'000'000'000;
  constexpr Count kPart = kAll / 2000;
  constexpr double kMean = kPart / 2000.0;
  constexpr int kDraws = 4000;
  Random random(Seed(1));
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < kDraws; ++i) {
    const double off = static_cast<double>(marked_among(kPart, kPart, kAll, random)) - kMean;
    sum += off;
    squares += off * off;
  }
  CHECK(sum / kDraws == Approx(0).margin(7));
  CHECK(squares / kDraws == Approx(kMean).epsilon(0.1));
}

TEST_CASE("classes do not join nodes whose ranks are near", "[havel_hakimi]") {
  constexpr Node kNodes = 20'000;
  const DegreeSequence degrees = DegreeSequence::of(Degrees(kNodes, 10));
  Sandbox box;
  double sum = 0;
  for (const Edge edge : tiled(degrees, Seed(1), box.context(), GENERATE(50, 7000)))
    sum += second(edge) - first(edge);
  CHECK(sum / static_cast<double>(degrees.edges()) / kNodes == Approx(1.0 / 3).margin(0.003));
}

TEST_CASE("the configuration model pairs the ends alike whatever the resources",
          "[havel_hakimi][threads][long]") {
  // Stripes of one node and of many, and runs of several blocks.
  const DegreeSequence degrees = GENERATE(draw_degrees(PowerLaw(5, 9000, 2), 12'000, Seed(1)),
                                          draw_degrees(PowerLaw(1, 9, 1), 50'001, Seed(1)));
  const Count tile_edges = GENERATE(Count{300}, TileShape().edges, Count{50'000});
  Sandbox box;
  const Edges roomy = tiled(degrees, Seed(2), box.context(), tile_edges);
  Degrees found(degrees.nodes());
  for (const Edge edge : roomy) {
    ++found[first(edge)];
    ++found[second(edge)];
  }
  CHECK(found == expanded(degrees));
  with_threads(3, [&] {
    for (const std::size_t memory : {64 * kKiB, 64 * kMiB})
      CHECK((tiled(degrees, Seed(2), box.context(memory), tile_edges) == roomy));
  });
  CHECK(box.spilled());
}

}  // namespace
}  // namespace lfrgen::test
