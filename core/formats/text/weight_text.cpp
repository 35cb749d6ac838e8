#include "core/formats/text/weight_text.hpp"

#include <charconv>

#include "core/formats/text/decimal.hpp"

namespace lfrgen {
namespace {

/// All that a double holds exactly.
constexpr std::array<double, 23> kPowersOfTen = [] {
  std::array<double, 23> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

double shifted(double value, int places) {
  return places >= 0 ? value * kPowersOfTen[places] : value / kPowersOfTen[-places];
}

/// A positive number as six digits, of which `places` are behind the point.
struct SixDigits {
  static bool can_hold(double value) { return value > 1e-15 && value < 1e20; }

  explicit SixDigits(double value) {
    const int twos = static_cast<int>(std::bit_cast<std::uint64_t>(value) >> 52) - 1023;
    places = 5 - (twos * 1233 >> 12);  // 1233 / 4096 is just below the logarithm of 2.
    places -= shifted(value, places) >= 1e6 ? 1 : 0;
    digits = static_cast<std::uint32_t>(shifted(value, places) + 0.5);
  }
  double value() const { return shifted(digits, -places); }

  int places;
  std::uint32_t digits;
};

/// For one that is not whole, and has up to eight places.
char* put_fixed(char* out, double value, SixDigits number) {
  const auto whole = static_cast<std::uint64_t>(value);
  out = put_decimal(out, whole);
  *out++ = '.';
  const auto scaled = static_cast<std::uint64_t>(shifted(number.digits, 8 - number.places));
  const std::uint64_t digits = eight_digits(scaled - whole * kNineDigits);
  const std::uint64_t text = digits + kZeroCharacters;
  std::memcpy(out, &text, sizeof text);
  return out + 8 - std::countl_zero(digits) / 8;
}

}  // namespace

double rounded_to_six_digits(double value) {
  return SixDigits::can_hold(value) ? SixDigits(value).value() : value;
}

// The weights that we fit take the short way, at a fifth of the time of the general one.
char* put_weight(char* out, double value) {
  if (value < 0) {
    *out++ = '-';
    value = -value;
  }
  if (value < 0x1p53 && static_cast<double>(static_cast<std::int64_t>(value)) == value)
    return put_decimal(out, static_cast<std::uint64_t>(value));
  if (SixDigits::can_hold(value)) {
    const SixDigits number(value);
    if (number.places > 0 && number.places <= 8 && number.value() == value)
      return put_fixed(out, value, number);
  }
  return std::to_chars(out, out + kLongestWeight - 1, value).ptr;
}

void append_weight(std::string& text, double value) {
  std::array<char, kLongestWeight> digits;
  text.append(digits.data(), put_weight(digits.data(), value));
}

}  // namespace lfrgen
