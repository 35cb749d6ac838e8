#include <set>

#include "analysis/cores.hpp"
#include "analysis/shared_neighbours.hpp"
#include "analysis/significance/null_values.hpp"
#include "analysis/triads.hpp"
#include "core/support/parallel.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

// Each count is compared with brute force, in RAM and in a share so small that it takes many parts.

namespace lfrgen::test {
namespace {

/// A random matrix with hubs, and with some empty rows and columns.
struct Matrix {
  Matrix(GraphKind kind, Node rows, Node columns)
      : offset(kind == GraphKind::kBipartite ? rows : 0),
        out(offset + columns, 0),
        in(out),
        cells(out.size(), std::vector<char>(out.size())) {
    Random random(Seed(1));
    for (Node u = 0; u < rows; ++u) {
      for (Node v = has_arcs(kind) ? offset : u + 1; v < out.size(); ++v) {
        if (u == v || u % 50 == 7 || v % 50 == 7 || random.below(rows + columns) > u + v / 4)
          continue;
        arcs.push_back(make_arc(u, v));
        cells[u][v] = 1;
        ++out[u];
        ++(has_arcs(kind) ? in : out)[v];
      }
    }
  }

  Node nodes() const { return out.size(); }
  Count shared(Node a, Node b) const {
    return std::inner_product(cells[a].begin(), cells[a].end(), cells[b].begin(), Count{0});
  }

  Node offset;
  Degrees out;
  Degrees in;
  std::vector<std::vector<char>> cells;
  Edges arcs;
};

void in_all_shares(FunctionRef<void(Context)> body) {
  for (const std::size_t threads : {1, 3}) {
    for (const std::size_t memory : {std::size_t{0}, 64 * kMiB}) {
      CAPTURE(threads, memory);
      Sandbox box;
      with_threads(threads, [&] { body(box.context(memory)); });
    }
  }
}

/// By its numbers of mutual, one-way and empty pairs, and then by its nodes' one-way arcs.
std::string name_of_triad(const Matrix& graph, std::array<Node, 3> nodes) {
  std::string name = "000";
  std::array<int, 3> sends{}, gets{}, mutual{};
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const bool there = graph.cells[nodes[i]][nodes[j]];
    const bool back = graph.cells[nodes[j]][nodes[i]];
    ++name[2 - there - back];
    if (there && back) mutual[i] = mutual[j] = 1;
    if (there == back) continue;
    ++sends[there ? i : j];
    ++gets[there ? j : i];
  }
  const auto has_two = [](const auto& counts) {
    return std::count(counts.begin(), counts.end(), 2);
  };
  if (name == "021" || name == "120")
    return name + (has_two(sends) ? "D" : has_two(gets) ? "U" : "C");
  if (name == "030") return name + (has_two(sends) ? "T" : "C");
  if (name != "111") return name;
  return name + (std::inner_product(gets.begin(), gets.end(), mutual.begin(), 0) ? "D" : "U");
}

}  // namespace

TEST_CASE("the triad census is that of all triples", "[analysis][threads]") {
  const Matrix graph(GraphKind::kDirected, 160, 160);
  REQUIRE(graph.arcs.size() > kHandOver);
  std::map<std::string, Count> expected;
  for (Node a = 0; a < graph.nodes(); ++a) {
    for (Node b = 0; b < a; ++b) {
      for (Node c = 0; c < b; ++c) ++expected[name_of_triad(graph, {a, b, c})];
    }
  }
  REQUIRE(expected.size() == 16);
  in_all_shares([&](Context context) {
    const TriadCensus census = count_triads(streamed(graph.arcs), graph.out, graph.in, context);
    for (std::size_t i = 0; i < census.size(); ++i)
      CHECK(Count(census[i]) == expected[std::string(kTriadNames[i])]);
  });
}

TEST_CASE("shared neighbours and four-cycles are those of all pairs", "[analysis][threads]") {
  const Matrix graph(GraphKind::kBipartite, 150, 230);
  REQUIRE(graph.arcs.size() > 3 * kHandOver);
  const DegreeSequence degrees = sequence_of(graph.out, graph.in, graph.offset);
  std::multimap<Edge, Count> expected;
  Count cycles = 0;
  for (Node a = 0; a < graph.offset; ++a) {
    for (Node b = a + 1; b < graph.offset; ++b) {
      const Count shared = graph.shared(a, b);
      if (shared > 0) expected.emplace(make_arc(a, b), shared);
      cycles += shared * (shared - 1) / 2;
    }
  }
  in_all_shares([&](Context context) {
    EdgeList arcs(context);
    arcs.append(graph.arcs);
    std::mutex mutex;
    std::multimap<Edge, Count> found;
    count_shared_neighbours(arcs, degrees, context, [&](const SharedNeighbours& shared) {
      const std::scoped_lock lock(mutex);
      for (const Node other : shared.others)
        found.emplace(make_arc(shared.node, other), shared.counts[other]);
    });
    CHECK((found == expected));
    CHECK(Count(count_four_cycles(arcs.stream(), degrees, graph.out, graph.in, context)) == cycles);
  });
}

TEST_CASE("the largest core is the largest least degree while nodes are taken away",
          "[analysis][threads]") {
  const Node nodes = GENERATE(2, 12, 200);
  const Matrix graph(GraphKind::kUndirected, nodes, nodes);
  std::vector<int> degrees(graph.out.begin(), graph.out.end());
  int expected = 0;
  for (Node left = nodes; left > 0; --left) {
    const Node node = std::min_element(degrees.begin(), degrees.end()) - degrees.begin();
    expected = std::max(expected, std::exchange(degrees[node], 1 << 20));
    for (Node other = 0; other < nodes; ++other)
      degrees[other] -= graph.cells[node][other] + graph.cells[other][node];
  }
  in_all_shares([&](Context context) {
    CHECK(largest_core(streamed(graph.arcs), graph.out, context) == Degree(expected));
  });
}

TEST_CASE("null values come back by column, in the order of the samples", "[analysis][threads]") {
  constexpr std::size_t kSamples = 500;
  in_all_shares([&](Context context) {
    NullValues values(3, context);
    parallel_for(kSamples, [&](std::size_t i) {
      const double sample = i * 7 % kSamples;
      values.add(sample, std::array{sample, sample + 0.25, sample + 0.5});
    });
    std::vector<double> found;
    values.for_each_column(context.memory + 2 * sizeof(double) * kSamples,
                           [&](std::size_t column, std::span<double> own) {
                             for (const double value : own) found.push_back(value - column / 4.0);
                           });
    std::vector<double> expected;
    for (std::size_t i = 0; i < 3 * kSamples; ++i) expected.push_back(i % kSamples);
    CHECK(found == expected);
  });
}

}  // namespace lfrgen::test
