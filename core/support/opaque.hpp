#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace lfrgen {

/// Returns its argument in a register. The compiler cannot fold it into what follows, which keeps
/// the order and the form of the steps in the innermost loops.
template <class T>
[[gnu::always_inline]] inline T opaque(T value) {
  asm volatile("" : "+r"(value));
  return value;
}

/// Calls `visit(step, begin)` on `Step` indices below `count` at a time, and on the last ones
/// singly. `step` is a constant. A load has to wait for an earlier store whose address is still
/// unknown, so a step should do all its loads first.
template <std::size_t Step, class Visit>
void in_steps(std::size_t count, Visit visit) {
  std::size_t at = 0;
  for (; at + Step <= count; at += Step) visit(std::integral_constant<std::size_t, Step>(), at);
  for (; at < count; ++at) visit(std::integral_constant<std::size_t, 1>(), at);
}

/// Asks for a cache line that is about to be written. For the baseline x86-64 the compiler would
/// only ask to read it, and the store would then wait for other cores to give their copies up.
[[gnu::always_inline]] inline void prefetch_to_write(const void* address) {
#ifdef __x86_64__
  asm volatile("prefetchw %0" : : "m"(*static_cast<const char*>(address)));
#else
  __builtin_prefetch(address, 1);
#endif
}

/// An array whose first element has the index `first`, which saves a subtraction at every use.
template <class T>
T* indexed_from(std::size_t first, T* array) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): pointer arithmetic may not leave the array.
  return reinterpret_cast<T*>(opaque(reinterpret_cast<std::uintptr_t>(array) - first * sizeof(T)));
}

}  // namespace lfrgen
