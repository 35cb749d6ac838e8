// The start and the rounds that are chosen from the degrees.

#include "core/support/parallel.hpp"
#include "havel_hakimi/power_law.hpp"
#include "tests/catch.hpp"
#include "tests/randomization/methods.hpp"

namespace lfrgen::test {
namespace {

bool samples_uniformly(const Degrees& degrees, const Method& method, std::size_t samples,
                       bool in_cache) {
  const DegreeSequence sequence = DegreeSequence::of(degrees);
  Sandbox box;
  bool passes = false;
  with_threads(1, [&] {
    passes = passes_chi_squared(uniform_on(degrees), samples, [&](Count seed) {
      return realized(sequence, method, seed, box.context(kMiB), in_cache);
    });
  });
  return passes;
}

/// The graph between `frame` nodes that are adjacent to all, and as many that have only those.
Degrees framed(Node frame, const Degrees& inner) {
  Degrees degrees(frame, 2 * frame + inner.size() - 1);
  for (const Degree degree : inner) degrees.push_back(degree + frame);
  degrees.insert(degrees.end(), frame, frame);
  return degrees;
}

Rounds chosen_for(const DegreeSequence& degrees) {
  return Method().rounds_for(degrees, Method().pairs_ends(degrees));
}

TEST_CASE("the defaults are uniform on every graphical sequence of up to six nodes",
          "[randomization][statistical]") {
  int sequences = 0;
  // Those with zeros stand for the shorter ones.
  for (const Degrees& degrees : all_sequences(6)) {
    const std::size_t graphs = enumerate_graphs(degrees).size();
    if (graphs == 0) continue;
    ++sequences;
    CAPTURE(degrees);
    CHECK(samples_uniformly(degrees, {}, graphs == 1 ? 3 : 1000, false));
    CHECK(samples_uniformly(degrees, {}, graphs == 1 ? 3 : 10'000, true));
  }
  CHECK(sequences == 102);
  CHECK_FALSE(
      samples_uniformly({2, 2, 1, 1}, {.start = Start::kHavelHakimi, .rounds = 10}, 10'000, true));
}

TEST_CASE("the chosen rounds do for every algorithm and start", "[randomization][statistical]") {
  Method method = GENERATE(from_range(all_methods(0)));
  method.rounds.reset();
  method.start = GENERATE(Start::kHavelHakimi, Start::kConfigurationModel);
  CAPTURE(method.algorithm->name, method.trades, method.start);
  for (const Degrees& degrees : {Degrees{2, 2, 1, 1}, Degrees{4, 4, 3, 2, 2, 1}})
    CHECK(samples_uniformly(degrees, method, 3000, true));
}

TEST_CASE("a few free edges among many forced ones are mixed too", "[randomization][statistical]") {
  const Degrees inner = GENERATE(Degrees{2, 2, 1, 1}, Degrees{3, 2, 2, 1, 1, 1});
  constexpr Node kFrame = 12;
  const DegreeSequence sequence = DegreeSequence::of(framed(kFrame, inner));
  Sandbox box;
  const auto is_uniform = [&](const Method& method) {
    return passes_chi_squared(uniform_on(inner), 1500, [&](Count seed) {
      Edges free;
      for (const Edge edge : realized(sequence, method, seed, box.context(), true)) {
        if (first(edge) >= kFrame) free.push_back(edge - make_arc(kFrame, kFrame));
      }
      return free;
    });
  };
  CHECK(is_uniform({}));
  CHECK_FALSE(is_uniform({.start = Start::kHavelHakimi, .rounds = 10}));
}

TEST_CASE("ordinary degrees get few rounds, and hard ones many", "[randomization]") {
  const auto law = [](Degree low, Degree high, double exponent, Node nodes) {
    return draw_degrees(PowerLaw(low, high, exponent), nodes, Seed(1));
  };
  for (const Node nodes : {10'000U, 1'000'000U, 2'000'000'000U}) {
    CHECK(Method().pairs_ends(law(5, 100, 2, nodes)));
    CHECK(chosen_for(law(5, 100, 2, nodes)).count <= 5);
  }
  CHECK(chosen_for(law(3, 4000, 1.8, 20'000)).count >= 30);
  CHECK(Method{.rounds = 7}.rounds_for(law(3, 4000, 1.8, 20'000), false).count == 7);
}

TEST_CASE("a few large hubs among many leaves get more than the least rounds", "[randomization]") {
  const DegreeSequence degrees(std::array<ValueGroup, 2>{{{520, 18}, {2, 130'000}}});
  CHECK(chosen_for(degrees).count >= 3);
  CHECK(Method{.revision = {2}}.rounds_for(degrees, true).count == 2);
}

TEST_CASE("the chosen rounds have a limit, and say when it binds", "[randomization]") {
  const Rounds within = chosen_for(DegreeSequence::of(framed(100, {2, 2, 1, 1})));
  CHECK((within.count > 500 && within.wanted == 0));
  const Rounds beyond = chosen_for(DegreeSequence::of(framed(2000, {2, 2, 1, 1})));
  CHECK((beyond.count == 500 && beyond.wanted > 10'000));
  // With nothing free there is nothing to wait for.
  CHECK(chosen_for(DegreeSequence::of(framed(2000, {1, 1}))).count < 20);
}

}  // namespace
}  // namespace lfrgen::test
