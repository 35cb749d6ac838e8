#pragma once

namespace lfrgen {

/// Returns its argument in a register. The compiler cannot fold it into what follows, which keeps
/// the order and the form of the steps in the innermost loops.
template <class T>
[[gnu::always_inline]] inline T opaque(T value) {
  asm volatile("" : "+r"(value));
  return value;
}

}  // namespace lfrgen
