#include <nlohmann/json.hpp>

#include "core/support/random.hpp"
#include "pipeline/api/lfrgen.hpp"
#include "tests/catch.hpp"
#include "tests/support.hpp"

// tests/scores has the definitions and the peers. These tests also run under the sanitizers.

namespace lfrgen::test {
namespace {

/// Each node's communities, as bits.
using Masks = std::vector<Word>;

struct Lists {
  explicit Lists(const Masks& masks) {
    for (Word mask : masks) {
      for (; mask != 0; mask &= mask - 1) communities.push_back(std::countr_zero(mask));
      offsets.push_back(communities.size());
    }
  }
  NodeCommunities view() const { return {communities, offsets}; }

  std::vector<std::uint32_t> communities;
  std::vector<std::uint64_t> offsets{0};
};

double omega_of_all_pairs(const Masks& truth, const Masks& found) {
  std::array<double, 65> of_truth{};
  std::array<double, 65> of_found{};
  double pairs = 0;
  double agreeing = 0;
  for (std::size_t u = 0; u < truth.size(); ++u) {
    for (std::size_t v = 0; v < u; ++v, ++pairs) {
      const int a = std::popcount(truth[u] & truth[v]);
      const int b = std::popcount(found[u] & found[v]);
      ++of_truth[a];
      ++of_found[b];
      agreeing += a == b ? 1 : 0;
    }
  }
  const double chance =
      std::inner_product(of_truth.begin(), of_truth.end(), of_found.begin(), 0.0) / pairs;
  return (agreeing - chance) / (pairs - chance);
}

double figure_of(const Report& report, const char* key) {
  return nlohmann::json::parse(report.manifest).at(key);
}

}  // namespace

TEST_CASE("Omega is that of all pairs, in sparse, dense and nested covers", "[analysis]") {
  for (Count seed = 0; seed < 40; ++seed) {
    Count draws = 0;
    // Each further word halves the density.
    const auto mask = [&](Count words) {
      Word bits = ~Word{0};
      while (words-- > 0) bits &= Seed(seed).split(++draws).bits();
      return bits;
    };
    Masks truth(400);
    Masks found(400);
    for (std::size_t node = 0; node < truth.size(); ++node) {
      const Word nested = seed % 4 == 0 ? ~Word{0} << (50 + node % 13) : 0;
      const Word own = mask(node % 16 == 0 ? 1 : 2 + seed % 5) | nested;
      truth[node] = node % 3 == 2 ? truth[node - 1] : own;
      found[node] = truth[node] ^ mask(6);
    }
    const Lists ours(truth);
    const Lists theirs(found);
    const Report report = score_from({ours.view(), theirs.view()}, {{"unassigned", "keep"}});
    CAPTURE(seed);
    CHECK(std::abs(figure_of(report, "omega") - omega_of_all_pairs(truth, found)) < 1e-12);
  }
}

TEST_CASE("files that many threads read get the scores of their arrays", "[analysis][threads]") {
  const Sandbox box;
  std::vector<std::uint32_t> truth;
  std::vector<std::uint32_t> found;
  std::string rows;
  std::string labels;
  for (Node node = 0; node < 100'000; ++node) {
    rows += fmt::format("{} {}\n", node, truth.emplace_back(node % 300));
    labels += fmt::format("{}\n", found.emplace_back(node % 3 == 0 ? node % 7 : node % 300));
  }
  const Report of_files = score(
      {{"truth", box.write("t.txt", rows)}, {"found", box.write("f.txt", labels)}, {"threads", 4}});
  CHECK(of_files.manifest == score_from({{truth}, {found}}, {{"threads", 1}}).manifest);
  CHECK(figure_of(of_files, "ami") > 0.5);
}

TEST_CASE("arrays that do not fit together are refused", "[analysis]") {
  const std::vector<std::uint32_t> labels{0, 0, 1};
  const std::vector<std::uint32_t> far{0, 0, 1000};
  const std::vector<std::uint64_t> falling{0, 2, 1, 3};
  const std::vector<std::uint64_t> beyond{0, 1, 2, 4};
  const std::vector<NodePair> edges{{0, 3}};
  CHECK(figure_of(score_from({{labels}, {labels}}), "ari") == 1);
  CHECK_THROWS_AS(score_from({{labels}, {std::span(labels).first(2)}}), InputError);
  CHECK_THROWS_AS(score_from({{labels}, {far}}), InputError);
  CHECK_THROWS_AS(score_from({{labels}, {labels, falling}}), InputError);
  CHECK_THROWS_AS(score_from({{labels}, {labels, beyond}}), InputError);
  CHECK_THROWS_AS(score_from({{labels}, {labels}, {}, edges}), InputError);
}

}  // namespace lfrgen::test
