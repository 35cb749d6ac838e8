#include "core/options/setting.hpp"

#include "core/formats/text/fields.hpp"
#include "core/options/numbers.hpp"

namespace lfrgen {

void Setting::reject(std::string_view problem) const {
  refuse("{}{} {} {}", where, spelling, excerpt(text), problem);
}

bool Setting::flag() const {
  const std::string value = lower_case(text);
  if (value == "true" || value == "yes" || value == "on" || value == "1") return true;
  if (value != "false" && value != "no" && value != "off" && value != "0")
    reject("is neither true nor false");
  return false;
}

Count Setting::count(Count low, Count high) const {
  const auto value = parse_count(text);
  if (!value || *value < low || *value > high)
    reject(fmt::format("is not a whole number from {} to {}", low, high));
  return *value;
}

double Setting::real(double low, double high) const {
  auto value = parse_real(text);
  if (const auto whole = parse_count(text); whole && !value) value = static_cast<double>(*whole);
  if (!value || *value < low || *value > high)
    reject(fmt::format("is not a number from {} to {}", low, high));
  return *value;
}

Count Setting::size() const {
  const auto value = parse_size(text);
  if (!value) reject("is not a size such as 512MiB or 2G");
  return *value;
}

FileType Setting::file_type() const {
  const auto type = FileType::named(text);
  if (type && type->format->write != nullptr) return *type;
  reject(fmt::format("is {}. Use {}, followed by {} for compression",
                     type ? "only read" : "not a format", format_names(), kCompressionEndings));
}

const Format& Setting::input_format() const {
  if (const auto type = FileType::named(text)) return *type->format;
  reject("is not a format. Use " +
         format_names("or", [](const Format& /*format*/) { return true; }));
}

std::size_t Setting::choice(std::span<const std::string_view> names) const {
  std::string value = lower_case(text);
  std::replace(value.begin(), value.end(), '_', '-');
  const auto found = std::find(names.begin(), names.end(), value);
  if (found == names.end()) reject("is not one of " + listed(names));
  return static_cast<std::size_t>(found - names.begin());
}

std::vector<std::string> names_in(std::string_view list) {
  std::string text = lower_case(list);
  std::replace(text.begin(), text.end(), ',', ' ');
  std::replace(text.begin(), text.end(), '-', '_');
  Fields names;
  names.split(text, kBlanks);
  return {names.begin(), names.end()};
}

}  // namespace lfrgen
