#pragma once

#include "core/options/option.hpp"

namespace lfrgen {

/// An INI file, or the options in a manifest that decide its graph.
struct Config {
  struct Entry {
    const Option* option;
    std::string text;
    /// "FILE, line N: ", for messages.
    std::string where;
  };

  std::string path;
  std::vector<Entry> entries{};
  bool is_manifest = false;
  /// Of a manifest: what it says of its inputs, and the path that its result went to.
  Figures hashes{};
  Figures relative_paths{};
  std::string output{};
};

Config read_config(const std::string& path, const OptionTable& table);

/// The line that gives an option this value.
std::string config_line(std::string_view option, std::string_view value);

}  // namespace lfrgen
