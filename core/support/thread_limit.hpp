#pragma once

#include <cstddef>

namespace lfrgen {

/// How many of `wanted` workers the limits of this process leave room for, beside a budget of
/// `memory`: at least 1. TBB ends the process if it cannot start one, so we have to know before.
std::size_t startable_threads(std::size_t wanted, std::size_t memory);

}  // namespace lfrgen
