#include "core/support/buffer.hpp"

#include <sys/mman.h>

#include "core/support/word.hpp"

namespace lfrgen {
namespace {

#ifdef __SANITIZE_ADDRESS__
constexpr std::size_t kSmallestMapping = ~std::size_t{0};  // The sanitizer only guards the heap.
#else
constexpr std::size_t kSmallestMapping = 256 * kKiB;
#endif
constexpr std::size_t kHugePage = 2 * kMiB;

}  // namespace

void* allocate_pages(std::size_t bytes) {
  if (bytes < kSmallestMapping) return ::operator new(bytes);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  if (bytes >= kHugePage) madvise(memory, bytes, MADV_HUGEPAGE);
  return memory;
}

void free_pages(void* memory, std::size_t bytes) noexcept {
  if (bytes < kSmallestMapping) {
    ::operator delete(memory);
  } else {
    munmap(memory, bytes);
  }
}

}  // namespace lfrgen
