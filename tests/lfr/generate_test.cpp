#include <chrono>
#include <iostream>
#include <numeric>
#include <set>

#include "model/planted/shared_communities.hpp"
#include "tests/catch.hpp"
#include "tests/lfr/checker.hpp"
#include "tests/lfr/random_sets.hpp"
#include "tests/lfr/room.hpp"
#include "tests/support.hpp"

namespace lfrgen::test {
namespace {

Options parameters(int nodes, double average, int max_degree, int smallest, int largest,
                   double mixing) {
  return {{"nodes", nodes},           {"average-degree", average},
          {"max-degree", max_degree}, {"min-community", smallest},
          {"max-community", largest}, {"mixing", mixing}};
}

}  // namespace

TEST_CASE("the quick tests for shared communities agree with the plain one", "[lfr]") {
  const Community communities = GENERATE(5, 64, 65, 200);
  const std::size_t most = GENERATE(1, 4);
  const std::size_t least = GENERATE(1, 2);
  constexpr Node kNodes = 120;
  Random random{Seed(communities)};
  const auto memberships = std::make_shared<Memberships>(kNodes);
  std::vector<std::set<Community>> own(kNodes);
  for (Node node = 0; node < kNodes; ++node) {
    for (std::size_t i = most == 1 ? 1 : random.below(most + 1); i > 0; --i)
      own[node].insert(random.coin() ? 64 * random.below(4U) % communities
                                     : random.below(communities));
    memberships->set(node, std::vector(own[node].begin(), own[node].end()));
  }
  if (GENERATE(false, true)) memberships->sign();
  Edges pairs;
  std::vector<Index> expected;
  for (Node one = 0; one < kNodes; ++one) {
    for (Node other = 0; other < one; ++other) {
      pairs.push_back(make_edge(one, other));
      const std::size_t shared = std::count_if(own[one].begin(), own[one].end(),
                                               [&](Community c) { return own[other].contains(c); });
      expected.push_back(shared >= least ? 1 : 0);
    }
  }
  std::vector<Index> marks(pairs.size());
  SharedCommunities(memberships, least).mark(pairs, marks.data());
  CHECK((marks == expected));
}

TEST_CASE("parameters on which other generators fail work on every seed", "[lfr]") {
  Options options = GENERATE(
      parameters(1000, 20, 50, 10, 50, 0.1),
      parameters(1000, 12, 50, 20, 100, 0.2)
          .set("degree-exponent", 2.5)
          .set("community-exponent", 1.5),
      parameters(10'000, 15, 500, 500, 2000, 0.01)
          .set("degree-exponent", 3)
          .set("community-exponent", 2),
      Options({{"nodes", 100},
               {"min-degree", 10},
               {"community-exponent", 1.5},
               {"min-community", 10},
               {"mixing", 0.5}}),
      parameters(128, 16, 16, 32, 32, 0.25), parameters(1000, 10, 30, 40, 100, 0),
      parameters(1000, 10, 30, 40, 100, 1),
      Options({{"nodes", 2000},
               {"min-degree", 1},
               {"max-degree", 40},
               {"min-community", 10},
               {"max-community", 100},
               {"mixing", 0.3}}),
      parameters(5000, 10, 50, 20, 100, 0.3).set("overlapping-nodes", 2500).set("memberships", 8),
      // Communities so small that one flip upsets the mixing, or leaves one end without a partner.
      parameters(2000, 2, 7, 4, 13, 0.01), parameters(1400, 2, 4, 2, 6, 0.95),
      // Two communities; odd degrees without mixing; everybody overlaps; hubs that fill their
      // community.
      parameters(1001, 10, 30, 400, 600, 0.4), parameters(1000, 15, 15, 20, 50, 0),
      parameters(300, 12, 20, 60, 100, 0.1).set("overlapping-nodes", 300),
      parameters(5000, 20, 200, 20, 150, 0.3),
      // Hubs that fit no single community.
      parameters(5000, 10, 50, 10, 20, 0.3).set("overlapping-nodes", 500).set("memberships", 5),
      parameters(200, 6, 15, 8, 12, 0.2).set("overlapping-nodes", 50),
      parameters(1000, 15, 50, 20, 60, 0.3).set("mixing-rule", "at-most"),
      parameters(1000, 15, 50, 20, 60, 0.3).set("mixing-rule", "at-least"));
  CAPTURE(spelled(options));
  for (int seed = 1; seed <= 10; ++seed)
    REQUIRE(fault_of(make_benchmark(options.set("seed", seed))).value_or("none") == "none");
}

TEST_CASE("an impossible request is refused with its numbers, and the advice works", "[lfr]") {
  // The nearest values are worked out by hand: 200 - 20 + 1; a third community of 50; two of 50;
  // the mean of Pld([1, 500], 2), rounded up; 120 seats in five communities; and 5.7% with degree
  // 29 or more.
  const auto [options, numbers, nearest] = GENERATE(table<Options, std::string, std::string>({
      {parameters(1000, 20, 200, 10, 50, 0.1), "degree 200 needs a community of 181",
       "--max-community 181,"},
      {{{"nodes", 100},
        {"min-degree", 60},
        {"max-degree", 70},
        {"min-community", 50},
        {"max-community", 50},
        {"mixing", 0.9}},
       "needs 54 neighbours outside its community at --mixing 0.9, and only 50",
       "--nodes 150,"},
      {parameters(100, 5, 10, 60, 70, 0.2), "add up to 100", "--min-community 50,"},
      {parameters(1000, 2, 500, 10, 600, 0.2), "--average-degree 2 is out of reach",
       "--average-degree 4.2,"},
      {parameters(100, 5, 10, 40, 50, 0.2).set("overlapping-nodes", 5).set("memberships", 5),
       "--memberships needs 5", "--min-community 24,"},
      {parameters(5000, 10, 50, 10, 20, 0.3).set("overlapping-nodes", 100).set("memberships", 5),
       "--overlapping-nodes 100 are too few", "--overlapping-nodes 285,"},
  }));
  const std::string refusal = refusal_of(options);
  REQUIRE_THAT(refusal, ContainsSubstring(numbers) && ContainsSubstring("would work:"));
  CHECK_THAT(refusal.substr(refusal.find("would work:")) + ',', ContainsSubstring(nearest));
  std::istringstream advice(refusal.substr(refusal.find("would work:") + 11));
  for (std::string name, value; advice >> name >> value;) {
    if (value.ends_with(',')) value.pop_back();
    CAPTURE(refusal, name, value);
    CHECK(refusal_of(Options(options).set(name, value).set("seed", 1)).empty());
  }
}

TEST_CASE("a missing largest degree is found where equal degrees would have an odd sum", "[lfr]") {
  const int degree = GENERATE(5, 7, 11, 21);
  const Made made = make_benchmark({{"nodes", 2383},
                                    {"min-degree", degree},
                                    {"mixing", 0.25},
                                    {"max-community", degree + 5},
                                    {"seed", 1}});
  CHECK(fault_of(made).value_or("none") == "none");
}

TEST_CASE("a search that cannot succeed gives up, and says what failed", "[lfr]") {
  // Nearly all pairs of nodes share a community, so the external edges have nowhere to go.
  const Options options = parameters(400, 70, 200, 100, 365, 0.7)
                              .set("overlapping-nodes", 380)
                              .set("memberships", 5)
                              .set("seed", 1);
  CHECK_THAT(refusal_of(options),
             ContainsSubstring("too tight") && ContainsSubstring("or the overlap"));
}

TEST_CASE("where no draw within the strata fits, the laws give way, and that is recorded",
          "[lfr]") {
  int bent = 0;
  for (int seed = 1; seed <= 10; ++seed) {
    const Options options = parameters(20, 6, 19, 2, 17, 0.17)
                                .set("degree-exponent", 2.6)
                                .set("community-exponent", 1.3)
                                .set("seed", seed);
    if (!refusal_of(options).empty()) continue;
    const Made made = make_benchmark(options);
    CHECK(fault_of(made).value_or("none") == "none");
    bent += ContainsSubstring("\"laws_bent\": 1").match(made.report.manifest) ? 1 : 0;
  }
  CHECK(bent >= 4);
}

TEST_CASE("given degrees and sizes are kept exactly", "[lfr]") {
  std::vector<std::uint32_t> degrees(600);
  for (std::uint32_t node = 0; node < degrees.size(); ++node)
    degrees[node] = node % 50 == 0 ? 60 : node * 7 % 12;
  degrees[1] += std::accumulate(degrees.begin(), degrees.end(), 0U) % 2;
  const std::vector<std::uint32_t> sizes{200, 150, 100, 80, 50, 20};
  const Made made = make_benchmark(
      {{"degrees", degrees}, {"community-sizes", sizes}, {"mixing", 0.25}, {"seed", 1}});
  CHECK(fault_of(made).value_or("none") == "none");
  Edges edges;
  for (const NodePair edge : made.edges) edges.push_back(edge.u << 32 | edge.v);
  CHECK(realises(edges, degrees));
  std::vector<std::uint32_t> found(sizes.size());
  for (const std::uint32_t community : made.report.communities) ++found.at(community);
  CHECK(found == sizes);
}

TEST_CASE("hubs that fit no given community overlap, and other nodes by chance", "[lfr]") {
  std::vector<std::uint32_t> degrees(1000, 4);
  std::fill_n(degrees.begin(), GENERATE(10, 60), 50);
  std::vector<std::uint32_t> sizes(40, 30);
  const Made made = make_benchmark({{"degrees", degrees},
                                    {"community-sizes", sizes},
                                    {"mixing", 0.3},
                                    {"overlapping-nodes", 100},
                                    {"memberships", 3},
                                    {"seed", 1}});
  CHECK(fault_of(made).value_or("none") == "none");
  const std::vector<std::uint64_t>& offsets = made.report.membership_offsets;
  const Count hubs = std::count(degrees.begin(), degrees.end(), 50);
  CHECK(offsets[hubs] == 3U * hubs);
  CHECK((offsets[1000] - offsets[500] - 500) / 2 ==
        Approx(500.0 * (100 - hubs) / (1000 - hubs)).margin(15));
}

TEST_CASE("a benchmark does not depend on threads or memory", "[lfr][threads][long]") {
  // Small communities, and overlapping ones that are large enough for the external engine.
  Options options = GENERATE(parameters(40'000, 20, 100, 20, 300, 0.5),
                             parameters(30'000, 60, 300, 3000, 9000, 0.2)
                                 .set("overlapping-nodes", 2000)
                                 .set("start", "configuration-model"));
  options.set("seed", 3).set("rounds", 3);
  const Made expected = make_benchmark(options.set("threads", 2));
  CHECK(fault_of(expected).value_or("none") == "none");
  CHECK(expected == make_benchmark(Options(options).set("threads", 7)));
  CHECK(expected == make_benchmark(Options(options).set("threads", 32)));
  options.set("threads", 1);
  const Made tight = make_benchmark(options.set("memory", least_memory(options)));
  CHECK(expected == tight);
  CHECK_THAT(tight.report.manifest, !ContainsSubstring("\"peak_scratch_bytes\": 0"));
}

TEST_CASE("every algorithm makes a valid benchmark", "[lfr]") {
  const char* const algorithm = GENERATE("em-gcb", "em-cb", "im-cb", "em-es", "im-es");
  // A global graph for the in-cache engine, and one for the algorithm itself.
  const Node nodes = GENERATE(1000, 10'000);
  Options options =
      parameters(nodes, 12, 50, 20, 100, 0.3).set("overlapping-nodes", 300).set("seed", 1);
  const Made by_default = make_benchmark(options);
  const Made made = make_benchmark(options.set("algorithm", algorithm));
  CHECK(fault_of(made).value_or("none") == "none");
  CHECK((made == by_default) == std::string_view(algorithm).ends_with("cb"));
}

// LFRGEN_PARAMETER_SETS=20000 makes this the long run, which prints its counts.
TEST_CASE("random parameters end in a valid benchmark or a justified refusal", "[lfr][property]") {
  std::map<std::string, int> counts;
  std::pair<double, std::string> slowest;
  const std::uint64_t first_set = setting("LFRGEN_FIRST_SET", 0);
  const std::uint64_t sets = setting("LFRGEN_PARAMETER_SETS", 300);
  for (std::uint64_t index = first_set; index < first_set + sets; ++index) {
    const Options options = random_parameters(index);
    CAPTURE(spelled(options));
    const bool feasible = has_room(options);
    counts["feasible by the rule"] += feasible ? 1 : 0;
    const auto start = std::chrono::steady_clock::now();
    try {
      const Made made = make_benchmark(options);
      CHECK(fault_of(made).value_or("none") == "none");
      ++counts["valid"];
    } catch (const InputError& error) {
      const std::string message = error.what();
      CAPTURE(message);
      CHECK_FALSE(feasible);
      CHECK_THAT(message, ContainsSubstring("--") && Matches(".*[0-9].*"));
      const bool drawn = ContainsSubstring("too tight").match(message);
      ++counts[drawn ? "refused after draws" : "refused at once"];
      if (drawn && sets > 300) std::cout << spelled(options) << "\n  " << message << '\n';
    }
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    slowest = std::max(slowest, std::pair(time.count(), spelled(options)));
  }
  for (const auto& [outcome, count] : counts) std::cout << outcome << ": " << count << '\n';
  std::cout << "slowest: " << slowest.first << " s for" << slowest.second << '\n';
  CHECK(5 * counts["feasible by the rule"] > static_cast<int>(sets));
}

}  // namespace lfrgen::test
