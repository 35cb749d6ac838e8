#include "core/support/buffer.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>

#include "core/support/word.hpp"

namespace lfrgen {
namespace {

#ifdef __SANITIZE_ADDRESS__
constexpr std::size_t kSmallestMapping = ~std::size_t{0};  // The sanitizer only guards the heap.
#else
constexpr std::size_t kSmallestMapping = 256 * kKiB;
#endif
constexpr std::size_t kHugePage = 2 * kMiB;

void* map(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return memory;
}

/// From the start of a huge page, so that only its last part has to take small ones.
void* map_huge(std::size_t bytes) {
  const auto page = static_cast<std::size_t>(getpagesize());
  bytes = divide_up(bytes, page) * page;
  char* const mapped = static_cast<char*>(map(bytes + kHugePage));
  const std::size_t before = -reinterpret_cast<std::uintptr_t>(mapped) % kHugePage;
  if (before > 0) munmap(mapped, before);
  munmap(mapped + before + bytes, kHugePage - before);
  madvise(mapped + before, bytes, MADV_HUGEPAGE);
  return mapped + before;
}

/// A few small mappings that were freed last. Subgraphs in the cache take the same buffers one
/// after the other, and faulting their pages in would cost as much as a round of trades.
class SpareMappings {
 public:
  /// Eight sizes to an octave, so that similar requests match.
  static std::size_t rounded(std::size_t bytes) {
    const std::size_t step = std::bit_floor(bytes) / 8;
    return bytes < kHugePage ? divide_up(bytes, step) * step : bytes;
  }

  // Neither waits, so a lock that a fork has left closed does no harm.

  void* take(std::size_t bytes) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    for (std::size_t i = lock ? count_ : 0; i-- > 0;) {
      if (kept_[i].bytes == bytes) return remove(i).memory;
    }
    return nullptr;
  }

  bool keep(void* memory, std::size_t bytes) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock || bytes >= kHugePage) return false;
    while (bytes_ + bytes > kMostBytes) {
      const Mapping oldest = remove(0);
      munmap(oldest.memory, oldest.bytes);
    }
    kept_[count_++] = {memory, bytes};
    bytes_ += bytes;
    return true;
  }

 private:
  /// They come out of the 32 MiB beside the budget.
  static constexpr std::size_t kMostBytes = 8 * kMiB;

  struct Mapping {
    void* memory;
    std::size_t bytes;
  };

  Mapping remove(std::size_t index) {
    const Mapping mapping = kept_[index];
    std::copy(kept_.begin() + index + 1, kept_.begin() + count_--, kept_.begin() + index);
    bytes_ -= mapping.bytes;
    return mapping;
  }

  std::mutex mutex_;
  std::array<Mapping, kMostBytes / kSmallestMapping + 1> kept_{};
  std::size_t count_ = 0;
  std::size_t bytes_ = 0;
};

constinit SpareMappings spare_mappings;

}  // namespace

void* allocate_pages(std::size_t bytes) {
  if (bytes < kSmallestMapping) return ::operator new(bytes);
  bytes = SpareMappings::rounded(bytes);
  if (void* spare = spare_mappings.take(bytes)) return spare;
  return bytes < kHugePage ? map(bytes) : map_huge(bytes);
}

void free_pages(void* memory, std::size_t bytes) noexcept {
  if (bytes < kSmallestMapping) return ::operator delete(memory);
  bytes = SpareMappings::rounded(bytes);
  if (!spare_mappings.keep(memory, bytes)) munmap(memory, bytes);
}

}  // namespace lfrgen
