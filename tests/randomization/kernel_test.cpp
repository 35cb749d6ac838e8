#include "randomization/kernel/kernel.hpp"

#include <set>

#include "randomization/pgcb/routing.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"
#include "tests/targets.hpp"

namespace lfrgen::test {
namespace {

using Rows = std::vector<std::vector<Position>>;

constexpr Position kFirstNeighbour = 100;
constexpr Position kNextRound = 1U << 20;

/// The rows after the trades of a group that starts at position 0, each ascending.
Rows traded(const Rows& before, Seed seed, TradeKernel& kernel) {
  std::vector<Position> positions;
  std::vector<Row> rows;
  for (const std::vector<Position>& row : before) {
    const auto begin = static_cast<std::uint32_t>(positions.size());
    const auto end = static_cast<std::uint32_t>(begin + row.size());
    rows.push_back({begin, end, end, static_cast<Position>(kNextRound + rows.size())});
    positions.insert(positions.end(), row.begin(), row.end());
  }
  positions.resize(positions.size() + kPadding);
  kernel.prepare(kNextRound);
  kernel.clear();
  kernel.trade({positions.data(), rows, 0, seed});
  Rows after(before.size());
  for (const Message message : kernel.messages())
    after.at(later(message) - kNextRound).push_back(earlier(message));
  for (std::vector<Position>& row : after) std::sort(row.begin(), row.end());
  return after;
}

/// Positions that all fall into the first cell of a small pool, by the hash of docs/algorithms.md.
std::vector<Position> colliding_positions(std::size_t count) {
  std::vector<Position> positions;
  for (Position position = kFirstNeighbour; positions.size() < count; ++position) {
    const Position x = position * 0x9e3779b1U;
    if ((x ^ x >> 16) * 0x85ebca6bU < 1U << 24) positions.push_back(position);
  }
  return positions;
}

std::vector<Position> shuffled(std::vector<Position> positions, Random& random) {
  for (std::size_t i = 1; i < positions.size(); ++i)
    std::swap(positions[i], positions[random.below(i + 1)]);
  return positions;
}

std::multiset<Position> all_positions(const Rows& rows) {
  std::multiset<Position> positions;
  for (const std::vector<Position>& row : rows) positions.insert(row.begin(), row.end());
  return positions;
}

}  // namespace

TEST_CASE("a group keeps its degrees and positions, whatever their order and the instruction set",
          "[randomization]") {
  const auto sizes = GENERATE(values<std::vector<std::size_t>>(
      {{60, 3}, {300, 47}, {200, 300}, {150, 40, 0, 1, 70, 17}, {20, 300, 350}, {380, 399, 370}}));
  std::vector<Position> positions = colliding_positions(GENERATE(0, 17, 400));
  for (Position position = kNextRound / 2; positions.size() < 400; ++position)
    positions.push_back(position);
  Random random{Seed(sizes.front())};
  Rows rows;
  for (const std::size_t size : sizes) rows.emplace_back(shuffled(positions, random)).resize(size);
  CAPTURE(sizes, positions.back());

  TradeKernel kernel;
  const Rows after = traded(rows, Seed(1), kernel);
  CHECK(all_positions(after) == all_positions(rows));
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    CHECK(std::set<Position>(after[i].begin(), after[i].end()).size() == sizes[i]);
  }
  CHECK(after != traded(rows, Seed(2), kernel));
  on_every_target([&] {
    for (std::vector<Position>& row : rows) row = shuffled(row, random);
    CHECK(traded(rows, Seed(1), kernel) == after);
  });
}

TEST_CASE("positions that overflow their cell are drawn as often as any",
          "[randomization][statistical]") {
  // The first partner draws 20 of 120 positions, and keeps the 10 that it shares with the hub.
  const std::vector<Position> positions = colliding_positions(130);
  const Rows rows{
      {positions.begin(), positions.begin() + 110}, {positions.begin() + 100, positions.end()}, {}};
  const Position one = positions[GENERATE(0, 16, 128)];
  const double both = 20.0 * 19 / (120 * 119);
  const double either = 20.0 * 100 / (120 * 119);
  const Distribution exact{{{1, 1, 1}, both},
                           {{1, 0, 1}, either},
                           {{0, 1, 1}, either},
                           {{0, 0, 1}, 1 - both - 2 * either}};
  TradeKernel kernel;
  CHECK(passes_chi_squared(exact, 20'000, [&](Count seed) {
    const std::vector<Position> row = traded(rows, Seed(seed), kernel)[1];
    const auto has = [&](Position position) {
      return static_cast<Message>(std::count(row.begin(), row.end(), position));
    };
    return Edges{has(one), has(positions.back()), has(positions[105])};
  }));
}

TEST_CASE("messages reach their rows in order, and the close ones are listed", "[randomization]") {
  const std::size_t size = GENERATE(0, 7, 8, 203);
  const Position bound = GENERATE(0U, 1U << 27, 3U << 30, kNoNode);
  Random random{Seed(size)};
  Edges messages(size);
  for (Message& message : messages) message = make_arc(random.below(3U), random.below(kNoNode));
  Rows expected(3);
  for (const Message message : messages) expected[earlier(message)].push_back(later(message));
  Edges close = messages;
  std::erase_if(close, [&](Message message) { return later(message) >= bound; });
  on_every_target([&] {
    std::vector<Position> positions(3000);
    std::vector<std::uint32_t> ends{0, 1000, 2000};
    Buffer<Message> listed;
    place_in_rows(messages, {positions.data(), ends.data()}, bound, listed);
    CHECK(Edges(listed.begin(), listed.end()) == close);
    for (std::size_t row = 0; row < 3; ++row)
      CHECK(std::vector(&positions[1000 * row], &positions[ends[row]]) == expected[row]);
  });
}

TEST_CASE("messages are parted as a plain filter does it", "[randomization]") {
  const std::size_t size = GENERATE(0, 1, 15, 16, 37, SplitMessages::kMost);
  const Position bound = GENERATE(0, 30, 500, 1000);
  Random random{Seed(size)};
  Edges messages(size);
  for (Message& message : messages)
    message = make_arc(random.below(1000U), 1000 + random.below(9U));
  const auto sorted = [](std::span<const Message> edges) {
    return std::multiset<Message>(edges.begin(), edges.end());
  };
  std::multiset<Message> low;
  std::multiset<Message> high;
  std::multiset<Message> shifted;
  for (const Message message : messages) {
    (earlier(message) < bound ? low : high).insert(message);
    if (earlier(message) >= bound) shifted.insert(message - make_arc(bound, bound));
  }
  on_every_target([&] {
    const SplitMessages split(messages, bound, make_word(bound, bound));
    CHECK(sorted(split.low()) == low);
    CHECK(sorted(split.high()) == shifted);
    Edges padded = messages;
    padded.resize(size + kPadding, 0);
    Buffer<Message> near;
    padded.resize(take_near(std::span(padded).first(size), bound, near));
    CHECK(sorted(near) == low);
    CHECK(sorted(padded) == high);
  });
}

}  // namespace lfrgen::test
