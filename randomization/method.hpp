#pragma once

#include "randomization/kernel/schedule.hpp"

namespace lfrgen {

// These and Trades are in the order of their names in the option table.
enum class Start { kHavelHakimi, kConfigurationModel };
enum class Algorithm { kEmPgcb, kEmGcb, kEmCb, kImCb, kEmEs, kImEs };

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
