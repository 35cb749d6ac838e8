#include <future>
#include <set>

#include "core/options/numbers.hpp"
#include "pipeline/options/axes.hpp"
#include "pipeline/options/record.hpp"
#include "pipeline/options/request.hpp"
#include "pipeline/run/resources.hpp"
#include "tests/catch.hpp"
#include "tests/lfr/checker.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

Options example() {
  return {{"nodes", 2000}, {"average-degree", 10}, {"mixing", 0.3}, {"seed", 1}};
}

}  // namespace

TEST_CASE("counts and sizes may be written in many ways", "[pipeline]") {
  for (const char* text : {"1000000", "1e6", "1M", "1_000_000", "1000k", "0.001G"})
    CHECK(parse_count(text) == 1'000'000U);
  for (const char* text :
       {"", "-1", "1.5", "1.000", "1x", "1e30", "nan", "18446744073709551616", "M"})
    CHECK_FALSE(parse_count(text));
  CHECK(parse_count("18446744073709551615") == ~Count{0});
  CHECK(parse_size("512MiB") == 512 * kMiB);
  CHECK(parse_size("2G") == 2048 * kMiB);
  CHECK(parse_size("1.5 GB") == 1'500'000'000U);
  for (const char* text : {"lots", "-1G", "5X", "1e30"}) CHECK_FALSE(parse_size(text));
}

TEST_CASE("configs are read as people write them, and the options override them", "[pipeline]") {
  Sandbox box;
  const std::string path =
      box.write("a.ini",
                "\xef\xbb\xbf[model]\r\n; note\r\nNodes=5k # five\r\n\r\nmin_degree : 3\r\n"
                "--mixing 0.25\r\noutput = \"a #b\"\r\nforce\r\n");
  const Request request =
      Request::of({{"config", path}, {"average-degree", 8}, {"mixing", 0.5}}, kGenerate);
  CHECK(request.lfr.degrees.nodes == 5000U);
  CHECK(request.lfr.mixing.mu == 0.5);
  CHECK(request.output == "a #b");
  CHECK(request.force);
  CHECK_FALSE(request.lfr.degrees.min);
}

TEST_CASE("every option has a field of its own", "[pipeline]") {
  const Request request;
  const auto table =
      option_table(GENERATE(kGenerate, kRealize, kRandomize, kConvert, kStats, kClassic));
  std::set<const void*> fields;
  for (const OptionSpec& option : table) fields.insert(option.binding->field(request));
  CHECK(fields.size() == table.size());
}

TEST_CASE("each alternative of a choice is recorded as it is given", "[pipeline]") {
  int alternatives = 0;
  for (const OptionSpec& option : option_table()) {
    for (const std::string_view name : option.binding->alternatives) {
      Request request;
      option.binding->bind({"", std::string(name), ""}, request);
      CHECK(option.binding->value(request) == Figure::Value(std::string(name)));
      ++alternatives;
    }
  }
  CHECK(alternatives >= 20);
}

TEST_CASE("a config's schedule is dropped for exactly the randomisers that switch", "[pipeline]") {
  Sandbox box;
  const Randomizer* const randomizer = GENERATE(from_range(kRandomizers));
  std::string name(randomizer->name);
  for (char& c : name) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
  const Request request = Request::of(
      {{"config", box.write("a.ini", "trades = global\n")}, {"algorithm", name}}, kRandomize);
  CHECK(request.method.algorithm == randomizer);
  CHECK(value_of(recorded_options(request), "trades") ==
        (randomizer->trades() ? Figure::Value("global") : Figure::Value()));
}

TEST_CASE("convert hands a graph over as it is", "[pipeline]") {
  Sandbox box;
  std::string text;
  convert({{"input", box.write("g.txt", "30 10\n10 20\n20 10\n")}},
          [&](std::span<const NodePair> edges) {
            for (const NodePair edge : edges)
              text += std::to_string(edge.u) + "-" + std::to_string(edge.v) + " ";
          });
  CHECK(text == "10-20 10-30 ");
}

TEST_CASE("a bad config is refused with its line and option", "[pipeline]") {
  const auto [content, message] = GENERATE(table<std::string, std::string>({
      {"nodes = 100\nmixng = 0.1\n", "line 2: unknown option 'mixng'. Did you mean 'mixing'?"},
      {"\nmixing = 1.5\n", "line 2: --mixing '1.5' is not a number from 0 to 1"},
      {"nodes =\n", "line 1: nodes has no value"},
      {"nodes = 100\nnodes = 200\n", "line 2: nodes is set twice"},
      {"average-degree = 5\nmin-degree = 3\n",
       "line 2: --average-degree and --min-degree contradict"},
      {"samples = 3\n", "line 1: the option 'samples' does not apply"},
      {"mixing = 0,3\n", "line 1: --mixing '0,3' looks like a decimal comma"},
      {"nodes = 10,000\n", "thousands separator"},
      {"mixing = 0.8:0.1:0.1\n", "does not reach its end"},
      {"{\"options\": 3}", "not a manifest"},
      {"{\"manifest_format\": 2, \"options\": {}}", "later version"},
  }));
  Sandbox box;
  CHECK_THROWS_WITH(generate({{"config", box.write("a.ini", content)}, {"dry-run", true}}),
                    ContainsSubstring("a.ini") && ContainsSubstring(message));
}

TEST_CASE("ranges are inclusive and free of binary noise", "[pipeline]") {
  const std::vector<Axis> axes = axes_of(Settings(
      {{"mixing", "0.1:0.4:0.1, 0.3, 0.75"}, {"nodes", "1k,2e3"}, {"seed", 1}}, kGenerate));
  REQUIRE(axes.size() == 2);
  CHECK(axes[0].values == std::vector<std::string>{"1000", "2000"});
  CHECK(axes[1].values == std::vector<std::string>{"0.1", "0.2", "0.3", "0.4", "0.75"});
}

TEST_CASE("the tightest limit of any enclosing control group counts", "[pipeline]") {
  Sandbox box;
  for (const char* folder :
       {"proc/self", "sys/fs/cgroup/a/b", "sys/fs/cgroup/memory/a", "sys/fs/cgroup/cpu,cpuacct"}) {
    std::filesystem::create_directories(box.path(folder));
  }
  box.write("proc/self/cgroup", "0::/a/b\n");
  CHECK_FALSE(CgroupLimits::read(box.path("")).memory);
  box.write("sys/fs/cgroup/a/b/memory.max", "max\n");
  box.write("sys/fs/cgroup/a/memory.max", "5000\n");
  box.write("sys/fs/cgroup/a/b/cpu.max", "250000 100000\n");
  box.write("sys/fs/cgroup/a/cpu.max", "max 100000\n");
  CHECK(CgroupLimits::read(box.path("")).memory == 5000U);
  CHECK(CgroupLimits::read(box.path("")).cpus == 3U);

  box.write("proc/self/cgroup", "4:memory:/a/hidden\n2:cpu,cpuacct:/a\n");
  box.write("sys/fs/cgroup/memory/a/memory.limit_in_bytes", "7000\n");
  box.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "100000\n");
  box.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  CHECK(CgroupLimits::read(box.path("")).memory == 7000U);
  CHECK(CgroupLimits::read(box.path("")).cpus == 1U);
}

TEST_CASE("jobs run at the same time, each in its own scratch space", "[pipeline][threads]") {
  const auto job = [](const char* algorithm) {
    const Sandbox box;
    std::uint64_t hash = 0;
    realize({{"nodes", 30'000},
             {"average-degree", 20},
             {"seed", 1},
             {"rounds", 2},
             {"memory", "20MiB"},
             {"algorithm", algorithm},
             {"scratch", box.path("")}},
            [&](std::span<const NodePair> edges) {
              for (const NodePair edge : edges) hash = mix(hash + (edge.u << 32) + edge.v);
            });
    return hash;
  };
  const std::uint64_t alone = job("im-cb");
  std::vector<std::future<std::uint64_t>> together;
  for (const char* algorithm : {"em-cb", "em-gcb", "em-pgcb"})
    together.push_back(std::async(std::launch::async, job, algorithm));
  for (auto& result : together) CHECK(result.get() == alone);
}

TEST_CASE("hooks report each stage on the calling thread", "[pipeline]") {
  std::vector<std::string> finished;
  std::string notes;
  const auto caller = std::this_thread::get_id();
  Hooks hooks;
  hooks.message = [&](Severity, const std::string& text) { notes += text; };
  hooks.progress = [&](const std::vector<StageProgress>& stages) {
    CHECK((std::this_thread::get_id() == caller));
    for (const StageProgress& stage : stages) {
      if (stage.finished) finished.push_back(stage.name);
    }
  };
  generate(
      example(), [](std::span<const NodePair>) {}, hooks);
  CHECK(finished.size() == 7);
  CHECK(finished.back() == "sort and write");
  CHECK_THAT(notes, ContainsSubstring("--max-degree 100"));
}

TEST_CASE("a cancelled or failed job leaves nothing, and the next one works",
          "[pipeline][threads]") {
  Sandbox box;
  int polls = 0;
  Hooks hooks;
  hooks.cancelled = [&] { return ++polls > 3; };
  const char* const algorithm = GENERATE("em-pgcb", "em-gcb", "em-es", "im-es");
  Options endless =
      example().set("nodes", 100'000).set("rounds", 1'000'000).set("algorithm", algorithm);
  CHECK_THROWS_AS(generate(endless.set("output", box.path("")), hooks), Cancelled);
  CHECK(std::filesystem::is_empty(box.path("")));
  CHECK_THROWS_AS(
      generate(example(), [](std::span<const NodePair>) { throw std::domain_error("mine"); }),
      std::domain_error);
  CHECK(fault_of(make_benchmark(example())).value_or("none") == "none");
}

TEST_CASE("a graph in memory keeps its ids under the caller's trades", "[pipeline]") {
  const std::vector<NodePair> graph{{10, 1}, {10, 2}, {Count{1} << 40, 3}, {7, 8}};
  const std::vector<NodePair> trades{{10, Count{1} << 40}, {99, 7}};
  std::set<std::uint64_t> traded_away;
  for (int seed = 0; seed < 40; ++seed) {
    std::vector<NodePair> edges;
    trade(graph, trades, {{"seed", seed}},
          [&](std::span<const NodePair> block) { edges.assign(block.begin(), block.end()); });
    REQUIRE(edges.size() == 4);
    CHECK((edges[3].u == 7 && edges[3].v == 8));
    for (const NodePair edge : edges) {
      if (edge.v == Count{1} << 40) traded_away.insert(edge.u);
    }
  }
  CHECK(traded_away == std::set<std::uint64_t>{1, 2, 3});
  CHECK_THROWS_AS(
      trade(graph, trades, {{"algorithm", "em-pgcb"}}, [](std::span<const NodePair>) {}),
      InputError);
}

}  // namespace lfrgen::test
