#include "randomization/switching/coloured_switches.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

/// A matrix in which . is no edge, and a digit a colour. An undirected graph has its upper half.
struct Picture {
  GraphKind kind;
  std::vector<std::string> rows;

  Node offset() const { return kind == GraphKind::kBipartite ? rows.size() : 0; }
  Node nodes() const { return offset() + rows.front().size(); }

  /// All pairs that may be edges, and the colour of each.
  std::pair<Edges, std::string> cells() const {
    std::pair<Edges, std::string> all;
    for (Node u = 0; u < rows.size(); ++u) {
      for (Node v = has_arcs(kind) ? offset() : u; v < nodes(); ++v) {
        if (u == v) continue;
        all.first.push_back(make_arc(u, v));
        all.second += rows[u][v - offset()];
      }
    }
    return all;
  }
};

ColouredEdges lists_of(const Edges& pairs, const std::string& colours) {
  ColouredEdges graph(3);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (colours[i] != '.') graph[colours[i] - '0'].push_back(pairs[i]);
  }
  return graph;
}

/// The lists one after the other. Their lengths are fixed.
Edges flat(const ColouredEdges& graph) {
  Edges edges;
  for (const auto& list : graph) edges.insert(edges.end(), list.begin(), list.end());
  return edges;
}

std::vector<int> degrees_of(const Picture& picture, const Edges& pairs,
                            const std::string& colours) {
  std::vector<int> degrees(6 * picture.nodes());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (colours[i] == '.') continue;
    ++degrees[6 * first(pairs[i]) + colours[i] - '0'];
    ++degrees[6 * second(pairs[i]) + colours[i] - '0' + (has_arcs(picture.kind) ? 3 : 0)];
  }
  return degrees;
}

/// Over every way to deal the colours out.
Distribution uniform_like(const Picture& picture) {
  auto [pairs, colours] = picture.cells();
  const std::vector<int> wanted = degrees_of(picture, pairs, colours);
  std::sort(colours.begin(), colours.end());
  Distribution all;
  do {
    if (degrees_of(picture, pairs, colours) == wanted) all[flat(lists_of(pairs, colours))] = 1;
  } while (std::next_permutation(colours.begin(), colours.end()));
  for (auto& [graph, chance] : all) chance /= all.size();
  return all;
}

}  // namespace

// Some tight patterns of three colours fall into classes that no switches join. These do not.
TEST_CASE("switches of colours give every graph with those degrees alike",
          "[randomization][statistical]") {
  using enum GraphKind;
  const Picture picture =
      GENERATE(Picture{kUndirected, {" 10001", "  1000", "   100", "    10", "     0", "      "}},
               Picture{kUndirected, {" 0...1", "  1...", "   0..", "    1.", "     0", "      "}},
               Picture{kUndirected, {" 1000.", "  .000", "   100", "    .0", "     1", "      "}},
               Picture{kUndirected, {" 100..", "  10..", "   1..", "    ..", "     .", "      "}},
               Picture{kDirected, {" 01.", "1 .0", "0. 1", ".10 "}},
               Picture{kDirected, {" 0...", ". 0..", "0. ..", "... 1", "...1 "}},
               Picture{kBipartite, {"01.", "102", "01.", "102"}});
  CAPTURE(picture.rows);
  const Distribution expected = uniform_like(picture);
  REQUIRE(expected.size() > 1);
  const auto cells = picture.cells();
  const ColouredEdges start = lists_of(cells.first, cells.second);
  const GraphShape shape{picture.nodes(), flat(start).size(), picture.kind, picture.offset()};
  CHECK(passes_chi_squared(expected, 4000 + 10 * expected.size(), [&](Count sample) {
    ColouredEdges graph = start;
    switch_colours(graph, shape, Method(), Seed(sample), Progress());
    return flat(graph);
  }));
}

}  // namespace lfrgen::test
