#pragma once

#include <cstddef>
#include <cstdint>

namespace lfrgen {

/// Returns its argument in a register. The compiler cannot fold it into what follows, which keeps
/// the order and the form of the steps in the innermost loops.
template <class T>
[[gnu::always_inline]] inline T opaque(T value) {
  asm volatile("" : "+r"(value));
  return value;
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
