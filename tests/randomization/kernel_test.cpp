#include "randomization/kernel/kernel.hpp"

#include <hwy/targets.h>

#include <catch2/catch.hpp>
#include <set>

#include "randomization/pgcb/routing.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

using Rows = std::vector<std::vector<Name>>;

constexpr Name kFirstNeighbour = 100;
constexpr Name kNextRound = 1U << 20;

void on_every_target(FunctionRef<void()> body) {
  for (const std::int64_t target : kernel_targets()) {
    hwy::SetSupportedTargetsForTest(target);
    CAPTURE(kernel_target_name());
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

/// The rows after the trades of a group that starts at name 0, each ascending.
Rows traded(const Rows& before, Seed seed, TradeKernel& kernel) {
  std::vector<Name> names;
  std::vector<Row> rows;
  for (const std::vector<Name>& row : before) {
    const auto begin = static_cast<std::uint32_t>(names.size());
    const auto end = static_cast<std::uint32_t>(begin + row.size());
    rows.push_back({begin, end, end, static_cast<Name>(kNextRound + rows.size())});
    names.insert(names.end(), row.begin(), row.end());
  }
  names.resize(names.size() + kPadding);
  kernel.prepare(kNextRound);
  kernel.clear();
  kernel.trade({names.data(), rows, 0, seed});
  Rows after(before.size());
  for (const Edge message : kernel.messages())
    after.at(second(message) - kNextRound).push_back(first(message));
  for (std::vector<Name>& row : after) std::sort(row.begin(), row.end());
  return after;
}

/// Names that all fall into the first cell of a small pool, by the hash of docs/algorithms.md.
std::vector<Name> colliding_names(std::size_t count) {
  std::vector<Name> names;
  for (Name name = kFirstNeighbour; names.size() < count; ++name) {
    const Name x = name * 0x9e3779b1U;
    if ((x ^ x >> 16) * 0x85ebca6bU < 1U << 24) names.push_back(name);
  }
  return names;
}

std::vector<Name> shuffled(std::vector<Name> names, Random& random) {
  for (std::size_t i = 1; i < names.size(); ++i) std::swap(names[i], names[random.below(i + 1)]);
  return names;
}

std::multiset<Name> all_names(const Rows& rows) {
  std::multiset<Name> names;
  for (const std::vector<Name>& row : rows) names.insert(row.begin(), row.end());
  return names;
}

}  // namespace

TEST_CASE("a group keeps its degrees and names, whatever their order and the instruction set",
          "[randomization]") {
  const auto sizes = GENERATE(values<std::vector<std::size_t>>(
      {{60, 3}, {300, 47}, {200, 300}, {150, 40, 0, 1, 70, 17}, {20, 300, 350}, {380, 399, 370}}));
  std::vector<Name> names = colliding_names(GENERATE(0, 17, 400));
  for (Name name = kNextRound / 2; names.size() < 400; ++name) names.push_back(name);
  Random random{Seed(sizes.front())};
  Rows rows;
  for (const std::size_t size : sizes) rows.emplace_back(shuffled(names, random)).resize(size);
  CAPTURE(sizes, names.back());

  TradeKernel kernel;
  const Rows after = traded(rows, Seed(1), kernel);
  CHECK(all_names(after) == all_names(rows));
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    CHECK(std::set<Name>(after[i].begin(), after[i].end()).size() == sizes[i]);
  }
  CHECK(after != traded(rows, Seed(2), kernel));
  on_every_target([&] {
    for (std::vector<Name>& row : rows) row = shuffled(row, random);
    CHECK(traded(rows, Seed(1), kernel) == after);
  });
}

TEST_CASE("names that overflow their cell are drawn as often as any",
          "[randomization][statistical]") {
  // The first partner draws 20 of 120 names, and keeps the 10 that it shares with the hub.
  const std::vector<Name> names = colliding_names(130);
  const Rows rows{{names.begin(), names.begin() + 110}, {names.begin() + 100, names.end()}, {}};
  const Name one = names[GENERATE(0, 16, 128)];
  const double both = 20.0 * 19 / (120 * 119);
  const double either = 20.0 * 100 / (120 * 119);
  const Distribution exact{{{1, 1, 1}, both},
                           {{1, 0, 1}, either},
                           {{0, 1, 1}, either},
                           {{0, 0, 1}, 1 - both - 2 * either}};
  TradeKernel kernel;
  CHECK(passes_chi_squared(exact, 20'000, [&](Count seed) {
    const std::vector<Name> row = traded(rows, Seed(seed), kernel)[1];
    const auto has = [&](Name name) {
      return static_cast<Edge>(std::count(row.begin(), row.end(), name));
    };
    return Edges{has(one), has(names.back()), has(names[105])};
  }));
}

TEST_CASE("messages reach their rows in order, and the close ones are listed", "[randomization]") {
  const std::size_t size = GENERATE(0, 7, 8, 203);
  const Name bound = GENERATE(0U, 1U << 27, 3U << 30, kNoNode);
  Random random{Seed(size)};
  Edges messages(size);
  for (Edge& message : messages) message = make_arc(random.below(3U), random.below(kNoNode));
  Rows expected(3);
  for (const Edge message : messages) expected[first(message)].push_back(second(message));
  Edges close = messages;
  std::erase_if(close, [&](Edge message) { return second(message) >= bound; });
  on_every_target([&] {
    std::vector<Name> names(3000);
    std::vector<std::uint32_t> ends{0, 1000, 2000};
    Buffer<Edge> listed;
    place_in_rows(messages, {names.data(), ends.data()}, bound, listed);
    CHECK(Edges(listed.begin(), listed.end()) == close);
    for (std::size_t row = 0; row < 3; ++row)
      CHECK(std::vector(&names[1000 * row], &names[ends[row]]) == expected[row]);
  });
}

TEST_CASE("messages are parted as a plain filter does it", "[randomization]") {
  const std::size_t size = GENERATE(0, 1, 15, 16, 37, SplitMessages::kMost);
  const Name bound = GENERATE(0, 30, 500, 1000);
  Random random{Seed(size)};
  Edges messages(size);
  for (Edge& message : messages) message = make_arc(random.below(1000U), 1000 + random.below(9U));
  const auto sorted = [](std::span<const Edge> edges) {
    return std::multiset<Edge>(edges.begin(), edges.end());
  };
  std::multiset<Edge> low;
  std::multiset<Edge> high;
  std::multiset<Edge> shifted;
  for (const Edge message : messages) {
    (first(message) < bound ? low : high).insert(message);
    if (first(message) >= bound) shifted.insert(message - make_arc(bound, bound));
  }
  on_every_target([&] {
    const SplitMessages split(messages, bound, bound);
    CHECK(sorted(split.low()) == low);
    CHECK(sorted(split.high()) == shifted);
    Edges padded = messages;
    padded.resize(size + kPadding, 0);
    Buffer<Edge> near;
    padded.resize(take_near(std::span(padded).first(size), bound, near));
    CHECK(sorted(near) == low);
    CHECK(sorted(padded) == high);
  });
}

}  // namespace lfrgen::test
