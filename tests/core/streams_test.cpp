#include "core/graph/spilling_edge_set.hpp"
#include "core/storage/stxxl.hpp"

#include <stxxl/bits/stream/stream.h>

#include <thread>

#include "core/graph/invariants.hpp"
#include "core/support/parallel.hpp"
#include "havel_hakimi/havel_hakimi.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

enum Kind { kLazy, kInMemory, kStored, kSorted, kMapped, kWatched, kPushed };

/// Havel-Hakimi's edges, behind every kind of source.
EdgeStream stream_of_kind(Kind kind, const DegreeSequence& degrees, Context context) {
  EdgeStream edges = havel_hakimi(degrees);
  auto list = std::make_unique<EdgeList>(context);
  switch (kind) {
    case kLazy: return edges;
    case kInMemory: return EdgeStream(edges.read_all());
    case kStored: edges.drain_in_order(list->appender()); return stream_of(std::move(list));
    case kSorted: return sorted_edges(std::move(edges), degrees.nodes(), context);
    case kMapped: return mapped(mapped(std::move(edges), &reversed), &reversed);
    case kWatched: return watched(std::move(edges), [](std::span<const Edge>) {});
    case kPushed: break;
  }
  return pushed(degrees.edges(), context,
                [in = std::move(edges)](EdgeVisitor out) mutable { in.drain_in_order(out); });
}

}  // namespace

TEST_CASE("every kind of stream gives its edges in any way of reading", "[core][threads]") {
  const Kind kind = GENERATE(kLazy, kInMemory, kStored, kSorted, kMapped, kWatched, kPushed);
  CAPTURE(kind);
  const DegreeSequence degrees = DegreeSequence::of(Degrees(5000, 18));
  const Edges expected = start_of(degrees);
  Sandbox box;
  with_threads(3, [&] {
    const auto make = [&] { return stream_of_kind(kind, degrees, box.context(64 * kKiB)); };
    CHECK((drained(make()) == expected));
    CHECK((reserve_all(make(), 700) == expected));

    Edges materialized;
    EdgeStream whole = make();
    stxxl::stream::materialize(whole, std::back_inserter(materialized));
    CHECK((materialized == expected));

    // One edge, then a block, then the rest from many threads.
    EdgeStream mixed = make();
    Edges parts(5000, *mixed);
    CHECK((++mixed).read(std::span(parts).subspan(1)) == 4999);
    CHECK(mixed.size() == expected.size() - 5000);
    for (const Edge edge : drained(std::move(mixed))) parts.push_back(edge);
    CHECK((parts == expected));
  });
}

TEST_CASE("STXXL's stream algorithms take ours", "[core]") {
  EdgeStream edges = streamed({4, 4, 7, 9, 9, 9});
  stxxl::stream::unique<EdgeStream> distinct(edges);
  Edges found;
  stxxl::stream::materialize(distinct, std::back_inserter(found));
  CHECK(found == Edges{4, 7, 9});
}

TEST_CASE("a stream notices a source that loses or invents edges", "[core]") {
  Sandbox box;
  const Edges two{1, 2};
  const auto make = [&](Count size) {
    return pushed(size, box.context(), [&](EdgeVisitor out) { out(two); });
  };
  CHECK(drained(make(2)) == two);
  CHECK_THROWS_AS(drained(make(1)), std::logic_error);
  CHECK_THROWS_AS(drained(make(3)), std::logic_error);
  CHECK_THROWS_AS(read_all(make(3)), std::logic_error);
}

TEST_CASE("a checked stream names the promise that is broken", "[core]") {
  const auto e = make_arc;
  const auto [edges, broken] = GENERATE_COPY(table<Edges, std::string>({
      {{e(0, 1), e(0, 3), e(1, 2), e(2, 3)}, ""},
      {{e(0, 3), e(0, 1), e(1, 2), e(2, 3)}, "sorted"},
      {{e(0, 1), e(0, 1), e(2, 3), e(2, 3)}, "simple"},
      {{e(0, 0), e(1, 2), e(1, 3), e(2, 3)}, "simple"},
      {{e(0, 1), e(0, 3), e(1, 2), e(3, 2)}, "smaller_first"},
      {{e(0, 1), e(0, 2), e(0, 3), e(1, 2)}, "degrees_kept"},
  }));
  const DegreeSequence degrees = DegreeSequence::of(Degrees(4, 2));
  const auto consume = GENERATE(&drained, &read_all);
  EdgeStream stream = checked(streamed(edges), {.degrees = degrees, .sorted = true});
  if (broken.empty()) {
    const auto consumed = consume(std::move(stream));
    CHECK(consumed == edges);
  } else {
    CHECK_THROWS_WITH(consume(std::move(stream)), ContainsSubstring(broken));
  }
}

TEST_CASE("degrees are checked node by node, under their ids", "[core]") {
  const DegreeSequence degrees = DegreeSequence::of(Degrees{2, 1, 1});
  const auto ids = std::make_shared<Buffer<Node>>(Buffer<Node>{7, 5, 9});
  CHECK_NOTHROW(drained(checked(streamed({make_edge(7, 9), make_edge(7, 5)}), {degrees, ids})));
  CHECK_THROWS_WITH(drained(checked(streamed({make_edge(5, 9), make_edge(7, 5)}), {degrees, ids})),
                    ContainsSubstring("degrees_kept"));
}

TEST_CASE("assertions are tested in their own tiers only", "[core]") {
  int evaluated = 0;
  const auto holds = [&] { return ++evaluated > 0; };
  LFRGEN_ALWAYS_ASSERT(holds());
  LFRGEN_ASSERT(holds());
  LFRGEN_HEAVY_ASSERT(holds());
  CHECK(evaluated == 1 + LFRGEN_ASSERTION_TIER);
#ifdef __SANITIZE_ADDRESS__
  CHECK(kHeavyAssertions);
#endif
  CHECK_THROWS_WITH(LFRGEN_ALWAYS_ASSERT(evaluated == 0),
                    ContainsSubstring("evaluated == 0") && ContainsSubstring("streams_test"));
}

// `make tsan` requires that this is reported. The first task's fork and join must not order it
// before the second task's own.
TEST_CASE("two unrelated tasks race", "[.race]") {
  int shared = 0;
  std::atomic<int> step{0};
  const auto wait_for = [&](int value) {
    while (step.load(std::memory_order_relaxed) != value) std::this_thread::yield();
  };
  const auto side = [&](int place) {
    with_threads(2, [&] {
      wait_for(place);
      if (place == 0) ++shared;
      parallel_for(2, [&](std::size_t i) {
        if (place == 1 && i == 0) ++shared;
      });
      step.store(place + 1, std::memory_order_relaxed);
      wait_for(2);
    });
  };
  std::thread other(side, 1);
  side(0);
  other.join();
  CHECK(shared == 2);
}

TEST_CASE("a set of edges beyond its share agrees with std::set", "[core]") {
  const std::size_t memory = GENERATE(std::size_t{0}, 64 * kKiB, 16 * kMiB);
  Sandbox box;
  SpillingEdgeSet edges(box.context(memory));
  std::set<Edge> oracle;
  Random random(Seed(1));
  for (int step = 0; step < 40'000; ++step) {
    const Edge edge = make_arc(random.below(200U), random.below(200U));
    if (edges.contains(edge) != oracle.contains(edge)) FAIL("at step " << step);
    if (step % 3 == 0) continue;
    edges.insert(edge);
    oracle.insert(edge);
  }
  CHECK(box.spilled() == (memory < kMiB));
}

}  // namespace lfrgen::test
