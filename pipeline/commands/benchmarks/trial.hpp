#pragma once

#include "abcd/fit.hpp"
#include "core/options/arguments.hpp"
#include "model/planted/planting.hpp"
#include "model/refusal.hpp"
#include "pipeline/commands/benchmarks/benchmark.hpp"

namespace lfrgen {

inline constexpr Count kTrialSeed = 1;

/// Parameters near `wanted` whose benchmark has been made under that seed, since the checks know
/// only necessary conditions. A small one has been made under other seeds too.
Planting tried_near(const Planting& wanted, Run& run);
AbcdLaws tried_near(const AbcdLaws& wanted, Run& run);

/// Passes on those proposals with which the benchmark has been made, under the user's seed or else
/// under kTrialSeed. Large graphs would take too long, so their refusals name no value. `prepare`
/// does to the changed arguments all that the command would before it draws, and refuses like it.
[[noreturn]] void refuse_after_trials(const Refusal& refusal, const Arguments& arguments,
                                      FunctionRef<Benchmark(Arguments)> prepare, Run& run);

}  // namespace lfrgen
