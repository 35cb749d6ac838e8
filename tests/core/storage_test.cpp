#include <queue>
#include <set>

#include "core/graph/edge_set.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/storage/external_queue.hpp"
#include "core/storage/record_sorter.hpp"
#include "core/support/parallel.hpp"
#include "core/support/permutation.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"
#include "tests/targets.hpp"

namespace lfrgen::test {
namespace {

Edges random_arcs(std::size_t count, Node firsts, Node seconds) {
  Random random{Seed(count)};
  Edges arcs(count);
  for (Edge& arc : arcs) {
    const Node from = random.below(firsts);
    arc = make_arc(from, random.below(seconds));
  }
  return arcs;
}

}  // namespace

TEST_CASE("an edge list keeps its order in RAM and in scratch space", "[core]") {
  const std::size_t memory = GENERATE(4 * kKiB, 64 * kMiB);
  Sandbox box;
  Edges edges = random_arcs(50'001, 1000, 1000);
  EdgeList list(box.context(memory));
  list.append(std::span(edges).first(7));
  list.append(std::span(edges).subspan(7));
  CHECK(box.spilled() == (memory < kMiB));
  CHECK(std::filesystem::is_empty(box.path("")));
  for (int pass = 0; pass < 2; ++pass) {
    CHECK(read_all(list.stream()) == edges);
  }
  std::sort(edges.begin(), edges.end());
  CHECK(collect([&](EdgeVisitor out) { list.drain(out); }) == edges);
  CHECK(list.size() == 0);
}

TEST_CASE("an edge list gives up none, some or all of its edges", "[core][threads]") {
  const std::size_t memory = GENERATE(16 * kKiB, 64 * kMiB);
  const Node bound = GENERATE(0, 3, 500, 1000);
  const auto is_low = [&](Edge edge) { return first(edge) < bound; };
  Edges edges = random_arcs(50'001, 1000, 1000);
  std::sort(edges.begin(), edges.begin() + 30'000);  // So that whole blocks go, or stay.
  Sandbox box;
  with_threads(3, [&] {
    EdgeList list(box.context(memory));
    list.append(edges);
    const Edges moved = collect([&](EdgeVisitor out) { list.move_out(is_low, out); });
    std::sort(edges.begin(), edges.end());
    const auto cut = std::partition_point(edges.begin(), edges.end(), is_low);
    CHECK((moved == Edges(edges.begin(), cut)));
    CHECK(list.size() == edges.size() - moved.size());
    list.append(moved);
    Edges all = read_all(list.stream());
    std::sort(all.begin(), all.end());
    CHECK((all == edges));
  });
}

TEST_CASE("the sorter sorts any keys in any budget", "[core][threads][long]") {
  const std::size_t memory = GENERATE(16 * kKiB, 1 * kMiB, 64 * kMiB);
  const std::size_t threads = GENERATE(1, 5);
  // Read, and reserved with room for some leaves or for all.
  const std::size_t room = GENERATE(0, 1500, 70'000);
  // Evenly spread; one hub; all equal; the ends of the range; none.
  const auto shape = GENERATE(std::tuple(60'000, 5000U, 5000U), std::tuple(60'000, 1U, 1U << 30),
                              std::tuple(70'000, 1U, 1U),
                              std::tuple(30'000, Node{kMaxNodes}, kNoNode), std::tuple(0, 1U, 1U));
  Edges edges = random_arcs(std::get<0>(shape), std::get<1>(shape), std::get<2>(shape));
  Sandbox box;
  Edges sorted;
  with_threads(threads, [&] {
    auto sorter = edge_sorter(std::max(5000U, std::get<1>(shape)), 50'000, box.context(memory));
    parallel_ranges(edges.size(), 999, [&](std::size_t begin, std::size_t end) {
      sorter->push({&edges[begin], end - begin});
    });
    EdgeStream stream = stream_of(std::move(sorter));
    sorted = room == 0 ? read_all(std::move(stream)) : reserve_all(std::move(stream), room);
  });
  std::sort(edges.begin(), edges.end());
  CHECK(sorted == edges);
}

TEST_CASE("buckets get exactly the keys within their bounds", "[core]") {
  const std::vector<Edge> bounds{make_arc(3, 0), make_arc(4, 0),   make_arc(4, 5),   make_arc(5, 0),
                                 make_arc(6, 0), make_arc(700, 0), make_arc(1003, 0)};
  Edges items = random_arcs(40'000, 1000, 10);
  for (Edge& item : items) item += bounds.front();
  Sandbox box;
  BlockStore store(256, box.context(8 * kKiB));
  Buckets buckets(bounds, store);
  buckets.push(items);
  std::sort(items.begin(), items.end());
  for (std::size_t i = 0; i < buckets.size(); ++i) {
    const Edges expected(std::lower_bound(items.begin(), items.end(), bounds[i]),
                         std::lower_bound(items.begin(), items.end(), bounds[i + 1]));
    CHECK(buckets.count(i) == expected.size());
    std::vector<Block> blocks = buckets.take(i);
    CHECK(collect([&](EdgeVisitor out) { store.visit_all(blocks, true, out); }) == expected);
  }
}

TEST_CASE("so they do for any bounds, up to the largest node", "[core]") {
  Random random{Seed(GENERATE(range(0, 60)))};
  const Count span = std::min<Count>(kNoNode, Count{2} << random.below(32));
  const Count lowest = random.coin() ? 0 : kNoNode - span;
  std::set<Edge> distinct{lowest << 32, (lowest + span) << 32};
  for (Count left = random.below(Count{1} << random.below(9)); left > 0; --left)
    distinct.insert((lowest + random.below(span)) << 32 | (left % 5 == 0 ? 7 : 0));
  const Edges bounds(distinct.begin(), distinct.end());
  Sandbox box;
  BlockStore store(256, box.context());
  Buckets buckets(bounds, store);
  std::vector<Edges> expected;
  Edges items;
  for (std::size_t i = 0; i < buckets.size(); ++i) {
    expected.push_back(
        {bounds[i], bounds[i] + random.below(bounds[i + 1] - bounds[i]), bounds[i + 1] - 1});
    items.insert(items.end(), expected[i].begin(), expected[i].end());
  }
  buckets.push(items);
  for (std::size_t i = 0; i < buckets.size(); ++i) {
    std::vector<Block> blocks = buckets.take(i);
    REQUIRE(collect([&](EdgeVisitor out) { store.visit_all(blocks, true, out); }) == expected[i]);
  }
}

TEST_CASE("keys of every width are sorted on every instruction set", "[core]") {
  const auto check = [](auto keys) {
    auto expected = keys;
    std::sort(expected.begin(), expected.end());
    vector_sort(keys);
    CHECK((keys == expected));
  };
  const Edges arcs = random_arcs(GENERATE(2, 50, 5000), 300, 300);
  std::vector<Node> heads;
  std::vector<Record> records;
  for (const Edge arc : arcs) {
    heads.push_back(second(arc));
    records.push_back(Record::of(first(arc), second(arc)));
  }
  on_every_target([&] {
    check(heads);
    check(arcs);
    check(records);
  });
}

TEST_CASE("the record sorter agrees with std::sort, also when read twice", "[core]") {
  const std::size_t memory = GENERATE(64 * kKiB, 64 * kMiB);
  Sandbox box;
  std::vector<Record> records{Record::of(0, 0)};
  for (const Edge arc : random_arcs(200'000, 300, 300))
    records.push_back(Record::of(first(arc), second(arc)));
  RecordSorter sorter(box.context(memory));
  for (const Record record : records) sorter.push(record);
  std::sort(records.begin(), records.end());
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<Record> sorted;
    for (sorter.sort(); !sorter.empty(); ++sorter) sorted.push_back(*sorter);
    CHECK((sorted == records));
  }
  CHECK(box.spilled() == (memory < kMiB));
}

TEST_CASE("the external queue agrees with std::priority_queue", "[core]") {
  Sandbox box;
  ExternalQueue<Edge> queue(box.context(kMiB));
  std::priority_queue<Edge, Edges, std::greater<>> oracle;
  bool same = true;
  const auto pop = [&] {
    same = same && !queue.empty() && queue.top() == oracle.top();
    queue.pop();
    oracle.pop();
  };
  for (const Edge arc : random_arcs(600'000, 1000, 1000)) {
    queue.push(arc);
    oracle.push(arc);
    if (arc % 4 == 0) pop();
  }
  while (!oracle.empty()) pop();
  CHECK(same);
  CHECK(queue.empty());
  CHECK(box.spilled());
}

TEST_CASE("the edge set agrees with std::multiset", "[core]") {
  EdgeSet set;
  std::multiset<Edge> oracle;
  Random random(Seed(1));
  for (const Edge edge : random_arcs(20'000, 30, 30)) {
    REQUIRE(set.contains(edge) == oracle.contains(edge));
    REQUIRE(set.is_repeated(edge) == (oracle.count(edge) > 1));
    if (oracle.contains(edge) && random.below(3U) > 0) {
      set.erase(edge);
      oracle.erase(oracle.find(edge));
    } else {
      set.insert(edge);
      oracle.insert(edge);
    }
  }
}

TEST_CASE("linear maps and shuffles are bijections, up to the largest size", "[core]") {
  const Node n = GENERATE(1U, 2U, 3U, 24U, 1000U, 65'537U, Node{kMaxNodes});
  const LinearMap map =
      GENERATE(0, 1) == 0 ? LinearMap(n, Seed(n)) : LinearMap::spreading(n, Seed(n));
  const Shuffle shuffle(n, Seed(n));
  CHECK(map.modulus() >= n);
  CHECK(map.modulus() - n <= std::min(n, LinearMap::kLargestGap));
  bool inverts = true;
  for (Node x = n - std::min(n, 70'000U); x < n; ++x) {
    inverts = inverts && map(x) < map.modulus() && map.inverse(map(x)) == x && shuffle(x) < n &&
              shuffle.inverse(shuffle(x)) == x &&
              map.inverse_after(x) == map.inverse((map(x) + 1) % map.modulus());
  }
  CHECK(inverts);
}

TEST_CASE("random numbers are the published SplitMix64 sequence", "[core]") {
  CHECK(mix(1234567 + kGoldenRatio) == 6457827717110365317U);
  CHECK(mix(1234567 + 2 * kGoldenRatio) == 3203168211198807973U);
  std::set<std::uint64_t> branches;
  for (Count i = 0; i < 100; ++i) {
    for (Count j = 0; j < 100; ++j) branches.insert(Seed(i).split(j).bits());
  }
  CHECK(branches.size() == 10'000);
}

}  // namespace lfrgen::test
