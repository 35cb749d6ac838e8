#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace lfrgen {

/// Large requests are mapped straight from the system, so freeing them lowers resident memory
/// whatever malloc's policy is, but for a few MiB that are used again. They ask for huge pages.
void* allocate_pages(std::size_t bytes);
void free_pages(void* memory, std::size_t bytes) noexcept;

/// Leaves new elements untouched, so that only what is written becomes resident.
template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class U>
  PageAllocator(const PageAllocator<U>& /*other*/) {}

  T* allocate(std::size_t n) { return static_cast<T*>(allocate_pages(n * sizeof(T))); }
  void deallocate(T* memory, std::size_t n) noexcept { free_pages(memory, n * sizeof(T)); }
  template <class U>
  void construct(U* at) {
    new (at) U;
  }
  bool operator==(const PageAllocator&) const = default;
};

/// The vector for anything that grows with the graph. `resize(n)` does not initialise.
template <class T>
using Buffer = std::vector<T, PageAllocator<T>>;

template <class Container>
void release(Container& container) {
  Container().swap(container);
}

/// Makes room for `n` elements without keeping the old ones.
template <class T>
T* room_for(Buffer<T>& buffer, std::size_t n) {
  if (buffer.size() < n) {
    release(buffer);
    buffer.resize(n + n / 8);
  }
  return buffer.data();
}

}  // namespace lfrgen
