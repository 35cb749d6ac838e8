#pragma once

#include <cstdint>
#include <span>

namespace lfrgen {

/// A key and a value that sort as one 128-bit number.
struct alignas(16) Record {
  std::uint64_t value;
  std::uint64_t key;

  static constexpr Record of(std::uint64_t key, std::uint64_t value) { return {value, key}; }
  constexpr bool operator==(const Record&) const = default;
  constexpr bool operator<(const Record& other) const {
    return (__uint128_t{key} << 64 | value) < (__uint128_t{other.key} << 64 | other.value);
  }
};

/// Highway's vectorised quicksort, ascending.
void vector_sort(std::span<std::uint32_t> items);
void vector_sort(std::span<std::uint64_t> items);
void vector_sort(std::span<Record> items);

}  // namespace lfrgen
