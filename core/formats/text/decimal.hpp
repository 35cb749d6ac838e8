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

inline constexpr std::uint64_t kNineDigits = 100'000'000;
/// Turns eight digits into their characters.
inline constexpr std::uint64_t kZeroCharacters = 0x3030303030303030;

/// For a number below kNineDigits.
inline std::uint64_t eight_digits(std::uint64_t value) {
  const auto number = static_cast<std::uint32_t>(value);
  return kFourDigits[number / 10'000] | std::uint64_t{kFourDigits[number % 10'000]} << 32;
}

char* put_long_decimal(char* out, std::uint64_t value);

/// Writes a number, and returns its end. `out` has room for kMostDigits. Up to eight digits are
/// made at once in a word, since ids of varying length would make jumps unpredictable.
inline char* put_decimal(char* out, std::uint64_t value) {
  if (value >= kNineDigits) [[unlikely]]
    return put_long_decimal(out, value);
  const std::uint64_t digits = eight_digits(value);
  const auto zero_bits =
      static_cast<unsigned>(std::countr_zero(digits | std::uint64_t{1} << 56)) & 56;
  const std::uint64_t text = (digits + kZeroCharacters) >> zero_bits;
  std::memcpy(out, &text, sizeof text);
  return out + 8 - zero_bits / 8;
}

inline void append_decimal(std::string& text, std::uint64_t value) {
  std::array<char, kMostDigits> digits;
  text.append(digits.data(), put_decimal(digits.data(), value));
}

}  // namespace lfrgen
