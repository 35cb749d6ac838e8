#include "core/support/vector_sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/support/vector_sort.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

namespace lfrgen::HWY_NAMESPACE {

bool has_vectors() { return HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128; }

}  // namespace lfrgen::HWY_NAMESPACE

#if HWY_ONCE
namespace lfrgen {

HWY_EXPORT(has_vectors);

namespace {

template <class T>
void sort_keys(T* keys, std::size_t size) {
  thread_local const hwy::Sorter sorter;
  if (size > 1) sorter(keys, size, hwy::SortAscending());
}

}  // namespace

void vector_sort(std::span<std::uint32_t> items) { sort_keys(items.data(), items.size()); }
void vector_sort(std::span<std::uint64_t> items) { sort_keys(items.data(), items.size()); }

void vector_sort(std::span<Record> items) {
  static_assert(sizeof(Record) == sizeof(hwy::uint128_t));
  // Highway aborts on such keys without vectors, as on QEMU's default processor.
  if (!HWY_DYNAMIC_DISPATCH(has_vectors)()) return std::sort(items.begin(), items.end());
  sort_keys(reinterpret_cast<hwy::uint128_t*>(items.data()), items.size());
}

}  // namespace lfrgen
#endif
