#pragma once

#include "pipeline/options/request.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

/// Seeds that we choose are below this, since spreadsheets keep 15 digits.
inline constexpr Count kSeedRange = 1'000'000'000'000'000;

/// The given seed, or a random one, which is announced.
Count seed_of(const Request& request, Session& session);

}  // namespace lfrgen
