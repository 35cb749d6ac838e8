#include "core/support/vector_sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

namespace lfrgen {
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
  sort_keys(reinterpret_cast<hwy::uint128_t*>(items.data()), items.size());
}

}  // namespace lfrgen
