#include "model/choices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "havel_hakimi/uniqueness.hpp"
#include "randomization/in_memory/engines.hpp"

namespace lfrgen {
namespace {

constexpr std::array kInCacheEngines{&kInCacheCurveball, &kInCacheSwitching, &kBitCurveball,
                                     &kHubCurveball, &kGlobalSwitching};

/// In the order of the bits of `Choices::engines`.
constexpr auto kEngines = [] {
  std::array<const Randomizer*, kRandomizers.size() + kInCacheEngines.size()> all{};
  std::copy(kInCacheEngines.begin(), kInCacheEngines.end(),
            std::copy(kRandomizers.begin(), kRandomizers.end(), all.begin()));
  return all;
}();
static_assert(kEngines.size() <= 64);

std::vector<std::string> names_of(std::uint64_t engines) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < kEngines.size(); ++i) {
    if ((engines >> i & 1) != 0) names.emplace_back(kEngines[i]->name);
  }
  return names;
}

}  // namespace

Choices Choices::of_one(const DegreeSequence& degrees, Start start, bool fell_back, Rounds rounds) {
  Choices one{{},           fell_back ? 1U : 0U,         rounds.count,
              rounds.count, rounds.wanted > 0 ? 1U : 0U, rounds.wanted};
  one.starts[static_cast<std::size_t>(start)] = 1;
  one.unforced = has_one_graph(degrees) ? 0 : 1;
  return one;
}

void Choices::add_engine(const Randomizer& engine) {
  engines |=
      std::uint64_t{1} << (std::find(kEngines.begin(), kEngines.end(), &engine) - kEngines.begin());
}

Choices& Choices::operator+=(const Choices& other) {
  for (std::size_t i = 0; i < starts.size(); ++i) starts[i] += other.starts[i];
  fallbacks += other.fallbacks;
  least_rounds = std::min(least_rounds, other.least_rounds);
  most_rounds = std::max(most_rounds, other.most_rounds);
  cut_short += other.cut_short;
  most_wanted = std::max(most_wanted, other.most_wanted);
  unforced += other.unforced;
  engines |= other.engines;
  return *this;
}

Figures Choices::figures(const std::string& layer) const {
  return {{"stage", layer},
          {"from_configuration_model", from(Start::kConfigurationModel)},
          {"from_havel_hakimi", from(Start::kHavelHakimi)},
          {"from_input", from(Start::kInput)},
          {"min_rounds", std::min(least_rounds, most_rounds)},
          {"max_rounds", most_rounds},
          {"cut_short", cut_short},
          {"engines", names_of(engines)}};
}

std::vector<std::string> Choices::warnings() const {
  std::vector<std::string> texts;
  if (fallbacks > 0) {
    const bool is_one = std::accumulate(starts.begin(), starts.end(), Count{0}) == 1;
    texts.push_back(
        fmt::format("{} were too dense for the configuration model, so the start was {}",
                    is_one ? "the degrees" : fmt::format("{} subgraphs", fallbacks),
                    from(Start::kInput) > 0 ? "the input" : "Havel-Hakimi"));
  }
  if (cut_short > 0) {
    texts.push_back(fmt::format(
        "the degrees mix so slowly that up to {} rounds are called for, which is beyond the limit "
        "of --rounds auto. The graph may keep traces of its start; give a number of --rounds to "
        "take more",
        most_wanted));
  }
  return texts;
}

}  // namespace lfrgen
