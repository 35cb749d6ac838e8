#pragma once

#include <hwy/targets.h>

#include "randomization/kernel/kernel.hpp"
#include "tests/catch.hpp"

namespace lfrgen::test {

/// Runs `body` once with each instruction set that this CPU has.
inline void on_every_target(FunctionRef<void()> body) {
  for (const std::int64_t target : kernel_targets()) {
    hwy::SetSupportedTargetsForTest(target);
    CAPTURE(kernel_target_name());
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace lfrgen::test
