#include "pipeline/api/stream.hpp"

#include <thread>

#include "randomization/randomizer.hpp"
#include "tests/arcs.hpp"
#include "tests/catch.hpp"
#include "tests/lfr/checker.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

using Pairs = std::vector<NodePair>;

/// An STXXL stream that cannot be copied, and may be used by one thread only.
template <class T>
class Listed {
 public:
  explicit Listed(std::vector<T> items, std::size_t fails_at = ~std::size_t{0})
      : items_(std::move(items)), fails_at_(fails_at) {}
  Listed(const Listed&) = delete;

  bool empty() const { return at_ == items_.size(); }
  T operator*() const {
    if (std::this_thread::get_id() != owner_) throw std::logic_error("read by another thread");
    if (at_ == fails_at_) throw std::domain_error("mine");
    return items_.at(at_);
  }
  Listed& operator++() {
    ++at_;
    return *this;
  }

 private:
  std::vector<T> items_;
  std::size_t fails_at_;
  std::size_t at_ = 0;
  std::thread::id owner_ = std::this_thread::get_id();
};

Pairs rest_of(stream::EdgeStream& edges) {
  Pairs pairs;
  const std::uint64_t size = edges.size();
  for (; !edges.empty(); ++edges) pairs.push_back(*edges);
  CHECK(pairs.size() == size);
  return pairs;
}

EdgeCallback into(Pairs& pairs) {
  return [&](std::span<const NodePair> block) {
    pairs.insert(pairs.end(), block.begin(), block.end());
  };
}

/// Its graph has several blocks.
Options example() {
  return {{"nodes", 6000}, {"average-degree", 14}, {"mixing", 0.3}, {"seed", 1}, {"rounds", 2}};
}

std::size_t open_files() {
  const std::filesystem::directory_iterator files("/proc/self/fd");
  return std::distance(begin(files), end(files));
}

}  // namespace

TEST_CASE("a generated stream has the callback's edges, and its communities from the start",
          "[pipeline][threads]") {
  const Made made = make_benchmark(example());
  stream::EdgeStream edges = stream::generate(example().set("threads", GENERATE(1, 3)));
  CHECK((edges.report().communities == made.report.communities));
  CHECK(edges.report().manifest.empty());
  CHECK((rest_of(edges) == made.edges));
  CHECK(fault_of({made.edges, edges.report()}).value_or("none") == "none");
}

TEST_CASE("a stream is randomised as the same pairs in memory are, by every algorithm",
          "[pipeline][threads][long]") {
  Pairs graph = make_benchmark(example()).edges;
  for (NodePair& edge : graph) edge = {edge.v * 1'000'003, edge.u * 1'000'003};
  graph.insert(graph.end(), {{5, 5}, graph.front()});
  const Options options{{"algorithm", std::string(GENERATE(from_range(kRandomizers))->name)},
                        {"seed", 2},
                        {"rounds", 1}};
  Pairs expected;
  randomize(graph, options, into(expected));

  std::string warning;
  Hooks hooks;
  hooks.message = [&](Severity, const std::string& text) { warning += text; };
  Listed in(graph);
  stream::EdgeStream edges = stream::randomize(in, options, hooks);
  CHECK(in.empty());
  CHECK_THAT(warning, ContainsSubstring("1 loop, 1 repeated edge"));
  CHECK((rest_of(edges) == expected));
}

TEST_CASE("stages follow each other, and keep each node's degree", "[pipeline][threads]") {
  Degrees degrees(20'000);
  for (std::size_t node = 0; node < degrees.size(); ++node) degrees[node] = 2 + node % 5 * 2;
  Listed in(degrees);
  stream::EdgeStream realized = stream::realize(in, {{"seed", 1}, {"rounds", 0}});
  stream::EdgeStream randomized = stream::randomize(realized, {{"seed", 1}, {"rounds", 2}});
  Edges edges;
  for (const NodePair edge : rest_of(randomized)) edges.push_back(edge.u << 32 | edge.v);
  CHECK(realises(edges, degrees));
  CHECK_THAT(realized.report().manifest, ContainsSubstring("\"command\": \"realize\""));
}

TEST_CASE("stages keep the direction of arcs, and the ids of each side", "[pipeline][threads]") {
  const Margins margins = skewed_margins(3000, 3000, 50'000, GENERATE(false, true));
  Listed out(margins.out);
  Listed in(margins.in);
  stream::EdgeStream realized = margins.bipartite
                                    ? stream::realize_bipartite(out, in, {{"rounds", 0}})
                                    : stream::realize_directed(out, in, {{"rounds", 0}});
  stream::EdgeStream randomized =
      stream::randomize(realized, {{"seed", 1}, {std::string(name_of(margins.kind())), true}});
  Edges arcs;
  for (const NodePair arc : rest_of(randomized))
    arcs.push_back(arc.u << 32 | (margins.offset() + arc.v));
  CHECK(margins.fit(arcs));
}

TEST_CASE("a stream without edges is empty, and has its manifest", "[pipeline]") {
  Listed<NodePair> in({});
  const stream::EdgeStream edges = stream::randomize(in);
  CHECK(edges.empty());
  CHECK_THAT(edges.report().manifest, ContainsSubstring("\"edges\": 0"));
}

TEST_CASE("errors reach the caller of a stage", "[pipeline][threads]") {
  CHECK_THROWS_WITH(stream::generate(example().set("mixing", 2)), ContainsSubstring("--mixing"));
  Listed<int> negative({1, -1});
  CHECK_THROWS_WITH(stream::realize(negative), ContainsSubstring("node 1"));
  Listed<int> odd({1, 1, 1});
  CHECK_THROWS_AS(stream::realize(odd), InputError);
  Listed failing(make_benchmark(example()).edges, 20'000);
  CHECK_THROWS_AS(stream::randomize(failing), std::domain_error);
}

TEST_CASE("a stream may be moved, dropped or cancelled halfway", "[pipeline][threads]") {
  const Options spilling = example().set("nodes", 80'000).set("memory", "12MiB").set("threads", 2);
  const std::size_t files = open_files();
  {
    stream::EdgeStream edges = stream::generate(spilling);
    const NodePair second = *++edges;
    const stream::EdgeStream moved = std::move(edges);
    CHECK((*moved == second && moved.size() == 559'999));
    CHECK(open_files() > files);
  }
  CHECK(open_files() == files);

  bool cancelled = false;
  Hooks hooks;
  hooks.cancelled = [&] { return cancelled; };
  stream::EdgeStream edges = stream::generate(spilling, hooks);
  cancelled = true;
  std::this_thread::sleep_for(
      std::chrono::milliseconds(150));  // The hook is asked ten times a second.
  CHECK_THROWS_AS(rest_of(edges), Cancelled);
  CHECK(edges.empty());
}

}  // namespace lfrgen::test
