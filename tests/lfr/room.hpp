#pragma once

#include "pipeline/api/lfrgen.hpp"

namespace lfrgen::test {

/// A sufficient rule for feasibility that shares nothing with the product's: whether the bounds
/// allow communities with room to spare, inside and outside, for every degree. Where a bound is
/// missing, it picks one. It holds for about a quarter of the random parameter sets.
bool has_room(const Options& options);

}  // namespace lfrgen::test
