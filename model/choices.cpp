#include "model/choices.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lfrgen {

Choices Choices::of_one(Start start, bool fell_back, Rounds rounds) {
  Choices one{{},           fell_back ? 1U : 0U,         rounds.count,
              rounds.count, rounds.wanted > 0 ? 1U : 0U, rounds.wanted};
  one.starts[static_cast<std::size_t>(start)] = 1;
  return one;
}

Choices& Choices::operator+=(const Choices& other) {
  for (std::size_t i = 0; i < starts.size(); ++i) starts[i] += other.starts[i];
  fallbacks += other.fallbacks;
  least_rounds = std::min(least_rounds, other.least_rounds);
  most_rounds = std::max(most_rounds, other.most_rounds);
  cut_short += other.cut_short;
  most_wanted = std::max(most_wanted, other.most_wanted);
  return *this;
}

Figures Choices::figures(const std::string& layer) const {
  return {{"stage", layer},
          {"from_configuration_model", from(Start::kConfigurationModel)},
          {"from_havel_hakimi", from(Start::kHavelHakimi)},
          {"from_input", from(Start::kInput)},
          {"min_rounds", std::min(least_rounds, most_rounds)},
          {"max_rounds", most_rounds},
          {"cut_short", cut_short}};
}

std::vector<std::string> Choices::warnings() const {
  if (cut_short == 0) return {};
  return {fmt::format(
      "the degrees mix so slowly that up to {} rounds are called for, which is beyond the limit "
      "of --rounds auto. The graph may keep traces of its start; give a number of --rounds to "
      "take more",
      most_wanted)};
}

}  // namespace lfrgen
