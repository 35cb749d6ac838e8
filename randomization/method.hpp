#pragma once

#include <array>
#include <string_view>

#include "randomization/schedule.hpp"

namespace lfrgen {

enum class Start { kHavelHakimi, kConfigurationModel };
enum class Algorithm { kEmPgcb, kEmGcb, kEmCb, kImCb, kEmEs, kImEs };

// The names that users write, in the order of the enumerators.
inline constexpr std::array<std::string_view, 2> kStartNames{"havel-hakimi", "configuration-model"};
inline constexpr std::array<std::string_view, 6> kAlgorithmNames{"em-pgcb", "em-gcb", "em-cb",
                                                                 "im-cb",   "em-es",  "im-es"};
inline constexpr std::array<std::string_view, 3> kTradesNames{"balanced", "global", "uniform"};

/// How a graph is first made, and how it is randomised.
struct Method {
  Start start = Start::kHavelHakimi;
  Algorithm algorithm = Algorithm::kEmPgcb;
  Trades trades = Trades::kBalanced;
  std::uint32_t rounds = 10;
};

constexpr bool switches_edges(Algorithm algorithm) {
  return algorithm == Algorithm::kEmEs || algorithm == Algorithm::kImEs;
}

constexpr bool supports(Algorithm algorithm, Trades trades) {
  if (switches_edges(algorithm)) return false;
  return trades != Trades::kUniform || algorithm == Algorithm::kEmCb ||
         algorithm == Algorithm::kImCb;
}

}  // namespace lfrgen
