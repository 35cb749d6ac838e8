#pragma once

#include <functional>
#include <map>

#include "core/formats/files/file_roles.hpp"
#include "core/options/setting.hpp"
#include "core/support/api_types.hpp"
#include "pipeline/options/option_table.hpp"

namespace lfrgen {

std::string long_option(std::string_view name);

/// What the users of a command call its options. Usually that is two dashes and the name.
struct Spelling {
  std::function<std::string(std::string_view name)> of_option = long_option;
  ParameterNames of_parameters{};
};

/// A job's options on top of its config, as text and by name. Only this folder sees them so.
class Settings {
 public:
  Settings(const Options& options, Command command, Spelling spelling = {});

  Command command() const { return command_; }
  const ParameterNames& names() const { return spelling_.of_parameters; }
  /// Null if the option is not set.
  const Setting* find(std::string_view name) const;
  /// Whether the option is set, and by a manifest.
  bool is_replayed(std::string_view name) const;
  /// Those of the inputs, if a manifest has any.
  const Figures& replayed_hashes() const { return hashes_; }
  /// It knows the files that the options name for reading.
  FileRoles& files() const { return *files_; }
  /// For an option that is set.
  void replace(std::string_view name, std::string text);

 private:
  Setting& add(const OptionSpec& option, std::string text, std::string where);
  void add_config(const std::string& path);
  bool overrides(const OptionSpec& option) const;
  bool switches_edges() const;
  void refuse_rivals(const OptionSpec& option) const;

  Command command_;
  Spelling spelling_;
  bool from_manifest_ = false;
  Figures hashes_;
  std::map<std::string_view, Setting> settings_;
  std::shared_ptr<FileRoles> files_ = std::make_shared<FileRoles>();
};

}  // namespace lfrgen
