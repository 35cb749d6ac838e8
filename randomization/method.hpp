#pragma once

#include "core/support/revision.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {

enum class Start { kHavelHakimi, kConfigurationModel };

/// How a graph is first made, and how it is randomised.
struct Method {
  Start start = Start::kHavelHakimi;
  const Randomizer* algorithm = kRandomizers.front();
  Trades trades = Trades::kBalanced;
  std::uint32_t rounds = 10;
  Revision revision{};
};

}  // namespace lfrgen
