#pragma once

#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <string>

namespace lfrgen {

inline constexpr std::size_t kMostDigits = 20;

/// Writes a number, and returns its end. `out` has room for kMostDigits. Up to eight digits are
/// made at once in a word, since ids of varying length defeat the branch predictor.
inline char* put_decimal(char* out, std::uint64_t value) {
  if (value >= 100'000'000) return std::to_chars(out, out + kMostDigits, value).ptr;
  const std::uint64_t fours = value / 10000 | value % 10000 << 32;
  const std::uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const std::uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000f;
  const std::uint64_t digits = tens | (twos - 10 * tens) << 8;
  const int zeros = std::countr_zero(digits | std::uint64_t{1} << 56) / 8;
  const std::uint64_t text = (digits + 0x3030303030303030) >> 8 * zeros;
  std::memcpy(out, &text, sizeof text);
  return out + 8 - zeros;
}

inline void append_decimal(std::string& text, std::uint64_t value) {
  std::array<char, kMostDigits> digits;
  text.append(digits.data(), put_decimal(digits.data(), value));
}

}  // namespace lfrgen
