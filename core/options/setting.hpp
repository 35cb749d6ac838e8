#pragma once

#include "core/formats/format.hpp"
#include "core/graph/given_values.hpp"
#include "core/options/inputs.hpp"
#include "core/options/spelling.hpp"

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
  /// Of an option that names a file to read.
  std::optional<Input> input{};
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

/// All that a user gave one job, as text and by the options' names.
struct Settings {
  std::map<std::string_view, Setting> by_name;
  Spelling spelling{};
  std::shared_ptr<InputRecord> inputs = std::make_shared<InputRecord>();

  /// Null if the option is not set.
  const Setting* find(std::string_view name) const {
    const auto found = by_name.find(name);
    return found == by_name.end() ? nullptr : &found->second;
  }
};

/// The names in a list that commas or blanks part, in lower case and with _ for -.
std::vector<std::string> names_in(std::string_view list);

}  // namespace lfrgen
