#include "pipeline/options/settings.hpp"

#include <filesystem>

#include "core/formats/reading/node_tables/values.hpp"
#include "pipeline/options/option_parser.hpp"
#include "pipeline/options/request.hpp"

namespace lfrgen {
namespace {

/// A file that a config names is looked for beside the config first.
std::string beside(const std::string& config, const std::string& path) {
  std::error_code ignored;
  const std::filesystem::path near = std::filesystem::path(config).parent_path() / path;
  return path != "-" && std::filesystem::exists(near, ignored) ? near.string() : path;
}

/// A result may take the place of its input, unless its manifest needs that.
std::string_view role_of(const OptionSpec& option) {
  if (option.is(OptionSpec::kHashed)) return "input of this benchmark";
  return option.name == "input" ? FileRoles::kGraph : option.name;
}

bool names_as_rival(const OptionSpec& option, const OptionSpec& other) {
  return std::count(option.rivals.begin(), option.rivals.end(), other.name) > 0;
}

}  // namespace

Options::Value::Value(double value) : text(fmt::format("{}", value)) {}

std::string long_option(std::string_view name) { return fmt::format("--{}", name); }

Settings::Settings(const Options& options, Command command, Spelling spelling)
    : command_(command), spelling_(std::move(spelling)) {
  for (const auto& [key, value] : options.values()) {
    const OptionSpec& option = find_option(key, command, "");
    Setting& setting = add(option, value.text, "");
    if (value.is_list ? option.binding->listed_noun.empty() : value.text.empty())
      refuse("{} needs one value", setting.spelling);
    if (!value.is_list) continue;
    if (value.list.empty()) refuse("{} is an empty list", setting.spelling);
    setting.values =
        std::make_shared<GivenValues>(Buffer<Degree>(value.list.begin(), value.list.end()));
  }
  if (const Setting* config = find("config")) add_config(config->text);
  for (const OptionSpec& option : option_table(command)) refuse_rivals(option);
  const Setting* const memory = find("memory");
  const std::size_t budget = memory != nullptr ? memory->size() : InputFile::kNoBudget;
  for (auto& [name, setting] : settings_) {
    const OptionSpec& option = find_option(name, command, "");
    if (option.is(OptionSpec::kInputFile) && !setting.values)
      files_->reads(setting.text, role_of(option));
    const std::string_view noun = option.binding->listed_noun;
    if (!noun.empty() && !setting.values)
      setting.values = std::make_shared<GivenValues>(read_values(setting.text, noun, budget));
  }
}

const Setting* Settings::find(std::string_view name) const {
  const auto found = settings_.find(name);
  return found == settings_.end() ? nullptr : &found->second;
}

bool Settings::is_replayed(std::string_view name) const {
  const Setting* const setting = find(name);
  return from_manifest_ && setting != nullptr && !setting->where.empty();
}

void Settings::replace(std::string_view name, std::string text) {
  settings_.at(name).text = std::move(text);
}

Setting& Settings::add(const OptionSpec& option, std::string text, std::string where) {
  Setting& setting = settings_[option.name];
  setting = {spelling_.of_option(option.name), std::move(text), std::move(where),
             std::move(setting.all_texts)};
  if (option.is(OptionSpec::kRepeats)) setting.all_texts.push_back(setting.text);
  return setting;
}

void Settings::add_config(const std::string& path) {
  auto [entries, is_manifest, hashes] = read_config(path, command_);
  hashes_ = std::move(hashes);
  from_manifest_ = is_manifest;
  files_->reads(path, is_manifest ? FileRoles::kManifest : "config");
  std::erase_if(entries, [&](const ConfigEntry& entry) { return overrides(*entry.option); });
  for (const auto& [option, text, where] : entries) {
    if (text == kArrayName)
      refuse("{}--{} was an array, which a manifest does not hold. Give it again", where,
             option->name);
    add(*option, option->is(OptionSpec::kInputFile) ? beside(path, text) : text, where);
  }
}

bool Settings::overrides(const OptionSpec& option) const {
  if (option.is(OptionSpec::kForTrades) && switches_edges()) return true;
  const std::span<const OptionSpec> table = option_table(command_);
  return std::any_of(table.begin(), table.end(), [&](const OptionSpec& given) {
    return find(given.name) != nullptr &&
           (&given == &option || names_as_rival(given, option) || names_as_rival(option, given));
  });
}

bool Settings::switches_edges() const {
  const Setting* const algorithm = find("algorithm");
  if (algorithm == nullptr) return false;
  Request request;
  find_option("algorithm", command_, "").binding->bind(*algorithm, request);
  return !request.method.algorithm->trades();
}

void Settings::refuse_rivals(const OptionSpec& option) const {
  const Setting* const own = find(option.name);
  if (own == nullptr || option.is(OptionSpec::kTolerant)) return;
  for (const std::string_view name : option.rivals) {
    if (const Setting* rival = find(name))
      refuse("{}{} and {} contradict each other. Give one of them", own->where, rival->spelling,
             own->spelling);
  }
}

}  // namespace lfrgen
