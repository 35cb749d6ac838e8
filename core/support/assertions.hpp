#pragma once

// Invariants. The CMake option LFRGEN_ASSERTIONS chooses which are tested, but all are compiled. A
// broken one is a fault of ours, and throws std::logic_error.

#ifndef LFRGEN_ASSERTION_TIER
#define LFRGEN_ASSERTION_TIER 0
#endif

namespace lfrgen {

/// These cost a constant factor at most.
inline constexpr bool kAssertions = LFRGEN_ASSERTION_TIER >= 1;
/// These may sort or copy a whole graph, and so do not keep to the budget.
inline constexpr bool kHeavyAssertions = LFRGEN_ASSERTION_TIER >= 2;

[[noreturn]] void invariant_broken(const char* condition, const char* file, int line);

}  // namespace lfrgen

/// Tested in every build. For what would let a wrong graph out.
#define LFRGEN_ALWAYS_ASSERT(condition) \
  ((condition) ? void() : ::lfrgen::invariant_broken(#condition, __FILE__, __LINE__))
#define LFRGEN_ASSERT(condition) (::lfrgen::kAssertions ? LFRGEN_ALWAYS_ASSERT(condition) : void())
#define LFRGEN_HEAVY_ASSERT(condition) \
  (::lfrgen::kHeavyAssertions ? LFRGEN_ALWAYS_ASSERT(condition) : void())
