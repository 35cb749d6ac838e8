#pragma once

#include <map>
#include <memory>
#include <optional>

#include "havel_hakimi/node_degrees.hpp"
#include "pipeline/api/lfrgen.hpp"
#include "pipeline/options/option_table.hpp"

namespace lfrgen {

/// A job's options on top of its config. A bad value is refused with its option, and its line if it
/// came from a file.
class Settings {
 public:
  Settings(const Options& options, Command command);

  bool has(std::string_view name) const { return entries_.contains(name); }
  void set(std::string_view name, std::string text);

  std::optional<std::string> text(std::string_view name) const;
  std::string required(std::string_view name, std::string_view purpose) const;
  bool flag(std::string_view name) const;
  std::optional<Count> count(std::string_view name, Count low, Count high) const;
  std::optional<double> real(std::string_view name, double low, double high) const;
  std::optional<Count> size(std::string_view name) const;
  /// The index of the value among the alternatives in the option table; 0 if it is not set.
  template <class Enum>
  Enum choice(std::string_view name) const {
    return static_cast<Enum>(choice_index(name));
  }
  /// The numbers in the file that the option names, or null. Copies of the settings share them.
  std::shared_ptr<const GivenValues> list(std::string_view name) const;
  const std::vector<std::string>& scratch() const { return scratch_; }

  void refuse_both(std::string_view one, std::string_view other) const;
  /// Refuses the value of an option that is set.
  [[noreturn]] void reject(std::string_view name, std::string_view problem) const;

 private:
  struct Entry {
    std::string text;
    std::string where;
    std::shared_ptr<const GivenValues> list;
  };

  void add_config(const std::string& path);
  bool overrides(std::string_view name) const;
  std::size_t choice_index(std::string_view name) const;

  Command command_;
  std::map<std::string, Entry, std::less<>> entries_;
  std::vector<std::string> scratch_;
};

/// The alternative of an option that has this index.
std::string choice_name(std::string_view option, std::size_t index);

}  // namespace lfrgen
