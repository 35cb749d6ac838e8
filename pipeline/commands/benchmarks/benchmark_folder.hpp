#pragma once

#include "pipeline/commands/benchmarks/benchmark.hpp"

namespace lfrgen {

/// The manifest before a benchmark is written to a folder, with the expected sizes. Fits the
/// resources to it, or refuses a budget that is too small.
Manifest plan_in_folder(Benchmark benchmark, Resources& resources);

Manifest make_in_folder(Benchmark benchmark, const std::string& folder, bool force, Run& run);

}  // namespace lfrgen
