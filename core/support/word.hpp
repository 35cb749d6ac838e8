#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace lfrgen {

using Count = std::uint64_t;
/// Numbers one of at most 2^32 things.
using Index = std::uint32_t;

/// What is stored and sorted in bulk: an edge, a message or a key. It has two halves, and the order
/// of words is the lexicographic order of the pairs.
using Word = std::uint64_t;

constexpr Word make_word(Index upper, Index lower) { return Word{upper} << 32 | lower; }
constexpr Index upper(Word word) { return static_cast<Index>(word >> 32); }
constexpr Index lower(Word word) { return static_cast<Index>(word); }

/// Reads one half alone. In the tightest loops that saves a shift and a register.
template <bool Upper>
Index load_half(const Word* word) {
  constexpr std::size_t kOffset =
      Upper == (std::endian::native == std::endian::little) ? sizeof(Index) : 0;
  Index half = 0;
  std::memcpy(&half, reinterpret_cast<const char*>(word) + kOffset, sizeof half);
  return half;
}
inline Index load_upper(const Word* word) { return load_half<true>(word); }
inline Index load_lower(const Word* word) { return load_half<false>(word); }

constexpr Count divide_up(Count a, Count b) { return (a + b - 1) / b; }

inline constexpr std::size_t kKiB = 1024;
inline constexpr std::size_t kMiB = 1024 * kKiB;

}  // namespace lfrgen
