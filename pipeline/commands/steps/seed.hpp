#pragma once

#include "model/options/method.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

/// Seeds that we choose are below this, since spreadsheets keep 15 digits.
inline constexpr Count kSeedRange = 1'000'000'000'000'000;

/// Returns the given seed, or stores a random one, which is announced.
Count choose_seed(Sampling& sampling, Session& session);

}  // namespace lfrgen
