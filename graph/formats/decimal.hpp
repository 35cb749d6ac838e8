#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>

namespace lfrgen {

inline constexpr std::size_t kMostDigits = 20;

/// The four digits of each number below 10,000, one to a byte, in the order of writing.
extern const std::array<std::uint32_t, 10'000> kFourDigits;

char* put_long_decimal(char* out, std::uint64_t value);

/// Writes a number, and returns its end. `out` has room for kMostDigits. Up to eight digits are
/// made at once in a word, since ids of varying length defeat the branch predictor.
inline char* put_decimal(char* out, std::uint64_t value) {
  if (value >= 100'000'000) [[unlikely]]
    return put_long_decimal(out, value);
  const auto number = static_cast<std::uint32_t>(value);
  const std::uint64_t digits =
      kFourDigits[number / 10'000] | std::uint64_t{kFourDigits[number % 10'000]} << 32;
  const auto zero_bits =
      static_cast<unsigned>(std::countr_zero(digits | std::uint64_t{1} << 56)) & 56;
  const std::uint64_t text = (digits + 0x3030303030303030) >> zero_bits;
  std::memcpy(out, &text, sizeof text);
  return out + 8 - zero_bits / 8;
}

inline void append_decimal(std::string& text, std::uint64_t value) {
  std::array<char, kMostDigits> digits;
  text.append(digits.data(), put_decimal(digits.data(), value));
}

}  // namespace lfrgen
