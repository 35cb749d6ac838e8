#pragma once

#include <random>

#include "core/support/error_text.hpp"
#include "pipeline/options/request.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

/// Seeds that we choose are below this, since spreadsheets keep 15 digits.
inline constexpr Count kSeedRange = 1'000'000'000'000'000;

/// The given seed, or a random one, which is announced.
inline Count seed_of(const Request& request, Session& session) {
  if (request.seed) return *request.seed;
  std::random_device device;
  const Count seed = (Count{device()} << 32 | device()) % kSeedRange;
  session.note(fmt::format("using --seed {}", seed));
  return seed;
}

}  // namespace lfrgen
