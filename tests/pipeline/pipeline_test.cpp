#include <future>
#include <set>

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
