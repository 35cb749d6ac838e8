#pragma once

#include "core/support/function_ref.hpp"
#include "model/planted/planting.hpp"

namespace lfrgen {

/// Parameters near those `measured` on a real network for which `runs` holds. They have a mean
/// degree and all bounds. It keeps the mean degree and, if it can, the exponents; of the others it
/// gives up the bounds first, and the mixing and the number of nodes last.
Planting runnable_near(Planting measured, FunctionRef<bool(const Planting&)> runs);

}  // namespace lfrgen
