#include "core/formats/text/decimal.hpp"

namespace lfrgen {

constexpr std::array<std::uint32_t, 10'000> kFourDigits = [] {
  std::array<std::uint32_t, 10'000> table{};
  for (std::uint32_t i = 0; i < table.size(); ++i) {
    table[i] = i / 1000 | i / 100 % 10 << 8 | i / 10 % 10 << 16 | i % 10 << 24;
  }
  return table;
}();

char* put_long_decimal(char* out, std::uint64_t value) {
  out = put_decimal(out, value / kNineDigits);
  const std::uint64_t text = eight_digits(value % kNineDigits) + kZeroCharacters;
  std::memcpy(out, &text, sizeof text);
  return out + sizeof text;
}

}  // namespace lfrgen
