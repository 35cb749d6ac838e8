#include <numeric>

#include "core/storage/sorted_store.hpp"
#include "core/storage/team_streams.hpp"
#include "core/support/random.hpp"
#include "havel_hakimi/configuration_model.hpp"
#include "havel_hakimi/havel_hakimi.hpp"
#include "havel_hakimi/kleitman_wang.hpp"
#include "havel_hakimi/out_degrees.hpp"
#include "havel_hakimi/power_law.hpp"
#include "havel_hakimi/tiled_pairing.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/commands/command.hpp"
#include "randomization/pgcb/em_pgcb.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"
#include "tests/teams.hpp"

// Teams of threads, so that the sanitizers see this code. tests/mpi/ has real processes.

namespace lfrgen::test {
namespace {

using Make = FunctionRef<Edges(Context)>;

/// What each process makes, in a sandbox of its own.
std::vector<Edges> parts_of(Index processes, std::size_t memory, Make make,
                            std::size_t workers = 1) {
  std::vector<Sandbox> boxes(processes);
  std::vector<Edges> parts(processes);
  run_team(
      processes,
      [&](Team& team) { parts[team.own()] = make(boxes[team.own()].context(memory).among(team)); },
      workers);
  return parts;
}

Edges joined(const std::vector<Edges>& parts) {
  Edges all;
  for (const Edges& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

Edges sorted(Edges edges) {
  std::sort(edges.begin(), edges.end());
  return edges;
}

bool team_makes_the_same(Index processes, std::size_t memory, Make make, std::size_t workers = 1) {
  Sandbox box;
  const Edges expected = make(box.context());
  return !expected.empty() &&
         sorted(joined(parts_of(processes, memory, make, workers))) == expected;
}

DegreeSequence some_degrees(Node nodes, bool has_arcs) {
  const DegreeSequence degrees = draw_degrees(PowerLaw(2, nodes / 4, 2), nodes, Seed(1));
  return has_arcs ? typical_arcs(degrees, OutDegreeRule::kEven) : degrees;
}

EdgeStream first_graph(const DegreeSequence& degrees) {
  return degrees.has_arcs() ? kleitman_wang(degrees) : havel_hakimi(degrees);
}

TEST_CASE("a team gathers words in the order of their senders, however uneven", "[pipeline]") {
  const auto words_of = [](Index process) {
    Edges words(process == 1 ? 5000 : process % 2 * 7);
    std::iota(words.begin(), words.end(), make_word(process, 0));
    return words;
  };
  const std::optional<Index> to = GENERATE(std::optional<Index>(), std::optional<Index>(2));
  const std::vector<Edges> got = parts_of(4, 0, [&](Context context) {
    const Edges own = words_of(context.team.own());
    const Buffer<Word> all = context.team.gather({own.begin(), own.end()}, to);
    return Edges(all.begin(), all.end());
  });
  for (Index process = 0; process < 4; ++process)
    CHECK((got[process] ==
           (to.value_or(process) == process ? joined({words_of(1), words_of(3)}) : Edges())));
}

TEST_CASE("one process's failure ends the calls of all others", "[pipeline]") {
  const bool fails_while_idle = GENERATE(false, true);
  std::atomic<int> went_on{0};
  const auto job = [&](Team& team) {
    const auto fail_here = [&] {
      if (team.own() == 2) throw RunError("the cause");
      return false;
    };
    if (!fails_while_idle) fail_here();
    const auto one_word = [](Index, std::span<Word> room) {
      room[0] = 0;
      return Team::Filled{1};
    };
    team.exchange(
        one_word, [](Index, std::span<const Word>) {}, fail_here);
    team.wait();
    ++went_on;
  };
  CHECK_THROWS_WITH(run_team(3, job), "the cause");
  CHECK(went_on == 0);
}

TEST_CASE("processes that make different calls are stopped", "[pipeline]") {
  std::array<Count, 1> values{};
  CHECK_THROWS_AS(
      run_team(2, [&](Team& team) { team.is_first() ? team.wait() : team.sum(values); }),
      std::logic_error);
}

TEST_CASE("dealing gives even stretches of the sorted words, whatever they are", "[pipeline]") {
  const Index processes = GENERATE(2, 5);
  const Count count = GENERATE(0, 3, 12'001);
  const Word mask = GENERATE(make_word(1023, ~0U), make_word(0, ~0U), make_word(512, 1), Word{0});
  const Cuts cuts = GENERATE(Cuts{}, Cuts{.unit = 1000}, Cuts{.free_bits = 32});
  CAPTURE(processes, count, mask, cuts.unit, cuts.free_bits);
  Edges words(count);
  Random random(Seed{count});
  for (Word& word : words) word = random.next() & mask;
  const std::vector<Edges> parts = parts_of(processes, 64 * kKiB, [&](Context context) {
    // The last process has nearly all.
    const std::size_t begin = std::min<Count>(count, 10 * context.team.own());
    const std::size_t end = context.team.is_last() ? count : std::min<Count>(count, begin + 10);
    auto sorter = std::make_unique<Sorter>(1024, count, Sorter::Shape::kEven, context);
    sorter->push(std::span(words).subspan(begin, end - begin));
    WordStream stream = stream_of(std::move(sorter));
    stream.deal(cuts, context.team);
    return read_all(std::move(stream));
  });
  words = sorted(words);
  REQUIRE((joined(parts) == words));
  Count before = 0;
  for (Index process = 0; process < processes; before += parts[process++].size()) {
    const Count even =
        std::min(count, divide_up(count, cuts.unit) * process / processes * cuts.unit);
    const Word first_kept = even < count ? words[even] >> cuts.free_bits << cuts.free_bits : 0;
    const Count kept = std::lower_bound(words.begin(), words.end(), first_kept) - words.begin();
    CHECK(before == (cuts.free_bits > 0 && even < count ? kept : even));
  }
}

TEST_CASE("the parts of a start are the start, and a funnel joins them", "[pipeline]") {
  const DegreeSequence degrees = some_degrees(GENERATE(12, 9000), GENERATE(false, true));
  const std::vector<Edges> got = parts_of(3, kMiB, [&](Context context) {
    return read_all(funnelled(part_of(first_graph(degrees), context.team), context.team));
  });
  CHECK((got == std::vector<Edges>{read_all(first_graph(degrees)), {}, {}}));
}

TEST_CASE("a team pairs the edge ends as one process does", "[pipeline]") {
  const Index processes = GENERATE(2, 7);
  const DegreeSequence degrees = some_degrees(GENERATE(20, 3000), GENERATE(false, true));
  CHECK(team_makes_the_same(processes, 64 * kKiB, [&](Context context) {
    return drained(configuration_model(degrees, Seed(1), context));
  }));
  const auto in_tiles = [&](Context context) {
    return collect([&](EdgeVisitor visit) {
      const auto take = [&](const PairedTile& tile) {
        tile.to_ranks();
        visit(tile.arcs);
      };
      pair_in_tiles(degrees, Seed(1), context, take, {100});
    });
  };
  if (!degrees.has_arcs())
    CHECK(team_makes_the_same(processes, GENERATE(0, kMiB * 8), in_tiles, 2));
}

TEST_CASE("a team trades as one process does, with any cut", "[pipeline]") {
  const auto [processes, workers] = GENERATE(table<Index, std::size_t>({{2, 2}, {5, 1}}));
  const auto degrees =
      std::make_shared<DegreeSequence>(some_degrees(GENERATE(12, 2500), GENERATE(false, true)));
  const Chain chain{
      .degrees = degrees, .rounds = 3, .seed = Seed(1), .window = degrees->has_arcs() ? 0U : 40U};
  // Tiny chunks; a macrochunk that is far larger than its memory; one batch for the first process.
  const PgcbPlan plan = GENERATE(PgcbPlan{300, 30, 2000, 256, 64 * kKiB, 256, 0},
                                 PgcbPlan{1000, 100, 50'000, 256, 0, 4096, 0},
                                 PgcbPlan{1U << 20, 1, 0, 4096, 64 * kMiB});
  const auto trade = [&](Context context) {
    EdgeStream own = part_of(first_graph(*degrees), context.team);
    return drained(em_parallel_global_curveball(chain, plan, std::move(own), context));
  };
  CHECK(team_makes_the_same(processes, kMiB, trade, workers));
}

bool team_writes_the_same(Options options, const std::string& format) {
  Sandbox box;
  options.set("seed", 1).set("threads", 1).set("memory", "12MiB").set("format", format);
  const auto make = [&](const std::string& folder, Team& team) {
    Session::run(
        {},
        [&](Session& session) {
          const Command& command = command_named("generate");
          Job job = job_of(command, Options(options).set("output", box.path(folder)));
          command.run(job, session);
        },
        team);
  };
  make("one", Team::alone());
  run_team(3, [&](Team& team) { make("three", team); });
  const std::string graph = "/graph" + FileType::named(format)->extension();
  return box.read("one" + graph).size() > 10'000 &&
         box.read("three" + graph) == box.read("one" + graph);
}

// The larger has a global graph that all processes share.
TEST_CASE("a team writes the files of one process", "[pipeline]") {
  const std::string format = GENERATE("edgelist", "metis.zst");
  const bool is_large = format == "edgelist";
  const Options options{{"nodes", is_large ? 12'000 : 2000},
                        {"average-degree", is_large ? 40 : 20},
                        {"mixing", 0.6},
                        {"overlapping-nodes", 1500},
                        {"memberships", 4}};
  CHECK(team_writes_the_same(options, format));
}

TEST_CASE("every process finds the words that any has stored", "[pipeline][threads]") {
  constexpr Count kWords = 300'000;
  const Index processes = GENERATE(1, 3);
  const std::size_t memory =
      GENERATE(SortedStore::least_memory(kWords), SortedStore::ample_memory(kWords));
  Random random(Seed(1));
  Edges words(kWords);
  for (Word& word : words) word = make_word(random.below(1000U), random.below(1000U));
  Edges distinct = sorted(words);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  Edges among_asked;
  std::copy_if(distinct.begin(), distinct.end(), std::back_inserter(among_asked),
               [](Word word) { return upper(word) % 111 == 0; });

  const auto look_up = [&](Context context) {
    SortedStore store(1000, kWords, Sorter::Shape::kEven, context);
    store.push(
        std::span(words).subspan(context.team.own() * kWords / processes, kWords / processes));
    Count repeats = 0;
    store.seal(context.team, [&](Word) { ++repeats; });
    Edges found{repeats};
    for (Node high = 0; high < 1200; high += 111) {
      for (Node low = 0; low <= 1000; ++low) {
        if (store.contains(make_word(high, low))) found.push_back(make_word(high, low));
      }
    }
    return found;
  };
  for (const Edges& part : parts_of(processes, memory, look_up))
    CHECK((part == joined({{kWords - distinct.size()}, among_asked})));
}

TEST_CASE("a team makes every model as one process does", "[pipeline][threads]") {
  Options options = GENERATE(Options({{"model", "abcd"}, {"mixing", 0.3}, {"outliers", 50}}),
                             Options({{"model", "abcd"}, {"noise", 0.3}, {"mean-memberships", 2}}),
                             Options({{"model", "sbm"}, {"mixing", 0.3}, {"block-count", 7}}),
                             Options({{"model", "sbm"},
                                      {"mixing", 0.3},
                                      {"block-count", 7},
                                      {"degree-exponent", 3},
                                      {"max-degree", 20}}),
                             Options({{"model", "sbm"},
                                      {"block-edges", "[[5,1,2],[1,4,0],[2,0,6]]"},
                                      {"degree-exponent", 3},
                                      {"max-degree", 20}}));
  options.set("nodes", 3000).set("average-degree", 10);
  CHECK(team_writes_the_same(options, "edgelist"));
}

}  // namespace
}  // namespace lfrgen::test
