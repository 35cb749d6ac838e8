#include "core/options/numbers.hpp"

#include <charconv>
#include <cmath>

#include "core/formats/text/fields.hpp"

namespace lfrgen {
namespace {

constexpr std::string_view kPrefixes = "kmgt";

/// The number at the start of `text`, and the letters after it in lower case.
std::pair<std::optional<double>, std::string> split_unit(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  return {parse_real(text.substr(0, end)), lower_case(trimmed(text.substr(end)))};
}

double power(double base, std::size_t exponent) {
  return exponent == 0 ? 1 : base * power(base, exponent - 1);
}

}  // namespace

std::optional<double> parse_real(std::string_view text) {
  std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
  std::erase(plain, '_');
  double value = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (error != std::errc() || end != plain.data() + plain.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::string plain(text);
  std::erase(plain, '_');
  if (plain.find_first_not_of("0123456789") == std::string::npos) return parse_whole(plain);
  const auto [number, unit] = split_unit(plain);
  const std::size_t prefix = unit == "b" ? 2 : kPrefixes.find(unit);
  if (!number || unit.size() > 1 || prefix == std::string_view::npos) return std::nullopt;
  if (plain.ends_with(".000")) return std::nullopt;  // Some write a thousand like this.
  const double value = *number * power(1000, unit.empty() ? 0 : prefix + 1);
  if (value < 0 || value >= 0x1p64 || std::abs(value - std::round(value)) > 1e-15 * value)
    return std::nullopt;
  return static_cast<std::uint64_t>(std::round(value));
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  const auto [number, unit] = split_unit(text);
  if (!number) return std::nullopt;
  double value = *number;
  if (!unit.empty() && unit != "b") {
    const std::size_t prefix = kPrefixes.find(unit.front());
    const std::string rest = unit.substr(1);
    if (prefix == std::string_view::npos ||
        !(rest.empty() || rest == "i" || rest == "ib" || rest == "b"))
      return std::nullopt;
    value *= power(rest == "b" ? 1000 : 1024, prefix + 1);
  }
  if (value < 0 || value >= 0x1p62) return std::nullopt;
  return static_cast<std::uint64_t>(value);
}

}  // namespace lfrgen
