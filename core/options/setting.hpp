#pragma once

#include "core/formats/format.hpp"
#include "havel_hakimi/node_degrees.hpp"

namespace lfrgen {

/// The value that a user gave an option, and its readings. Each refuses a bad value with the
/// option, and with its line if it came from a file.
struct Setting {
  /// The option as the user knows it, such as "--nodes".
  std::string spelling;
  std::string text;
  /// "FILE, line N: ", or nothing.
  std::string where;
  /// Of an option that may be repeated.
  std::vector<std::string> all_texts{};
  /// Of an option that names a file of numbers. Copies share them.
  std::shared_ptr<const GivenValues> values{};

  bool flag() const;
  Count count(Count low, Count high) const;
  double real(double low, double high) const;
  Count size() const;
  FileType file_type() const;
  const Format& input_format() const;
  /// The index of the value among `names`.
  std::size_t choice(std::span<const std::string_view> names) const;

  [[noreturn]] void reject(std::string_view problem) const;
};

}  // namespace lfrgen
