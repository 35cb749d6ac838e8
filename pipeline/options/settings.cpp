#include "pipeline/options/settings.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "core/formats/reading/lists.hpp"
#include "pipeline/options/numbers.hpp"
#include "pipeline/options/option_parser.hpp"

namespace lfrgen {
namespace {

using Pair = std::pair<std::string_view, std::string_view>;

/// Options that name a list, and what its entries are called.
constexpr std::array<Pair, 2> kLists{
    {{"degrees", "degree"}, {"community-sizes", "community size"}}};

/// Two ways to say one thing. If the command line uses one, the other is dropped from the config.
constexpr std::array<Pair, 9> kAlternatives{{{"average-degree", "min-degree"},
                                             {"degrees", "nodes"},
                                             {"degrees", "average-degree"},
                                             {"degrees", "min-degree"},
                                             {"degrees", "max-degree"},
                                             {"degrees", "degree-exponent"},
                                             {"community-sizes", "min-community"},
                                             {"community-sizes", "max-community"},
                                             {"community-sizes", "community-exponent"}}};

bool names_list(std::string_view name) {
  return name == kLists[0].first || name == kLists[1].first;
}

std::vector<std::string> alternatives_of(std::string_view name) {
  const auto table = option_table();
  const auto option = std::find_if(table.begin(), table.end(),
                                   [&](const OptionSpec& spec) { return spec.name == name; });
  Fields fields;
  fields.split(option->argument, '|');
  std::vector<std::string> names;
  for (std::size_t i = 0; i < fields.size(); ++i) names.emplace_back(fields[i]);
  return names;
}

/// A file that a config names is looked for beside the config first.
std::string beside(const std::string& config, const std::string& path) {
  std::error_code ignored;
  const std::filesystem::path near = std::filesystem::path(config).parent_path() / path;
  return path != "-" && std::filesystem::exists(near, ignored) ? near.string() : path;
}

}  // namespace

Settings::Settings(const Options& options, Command command) : command_(command) {
  for (const auto& [key, value] : options.values()) {
    const std::string_view name = find_option(key, command, "").name;
    if (value.is_list ? !names_list(name) : value.text.empty())
      refuse("--{} needs one value", name);
    if (name == "scratch") scratch_.push_back(value.text);
    set(name, value.text);
    if (!value.is_list) continue;
    if (value.list.empty()) refuse("--{} is an empty list", name);
    entries_[std::string(name)].list =
        std::make_shared<GivenValues>(Buffer<Degree>(value.list.begin(), value.list.end()));
  }
  if (const auto config = text("config")) add_config(*config);
  for (const auto& [one, other] : kAlternatives) {
    if (other != "nodes") refuse_both(one, other);
  }
  for (const auto& [name, what] : kLists) {
    const auto entry = entries_.find(name);
    if (entry == entries_.end() || entry->second.list) continue;
    entry->second.list = std::make_shared<GivenValues>(read_values(entry->second.text, what));
  }
}

bool Settings::overrides(std::string_view name) const {
  if (name == "trades" && text("algorithm").value_or("").ends_with("es")) return true;
  return has(name) || std::any_of(kAlternatives.begin(), kAlternatives.end(), [&](Pair pair) {
           return (name == pair.first && has(pair.second)) ||
                  (name == pair.second && has(pair.first));
         });
}

void Settings::add_config(const std::string& path) {
  std::vector<ConfigEntry> entries = read_config(path, command_);
  std::erase_if(entries, [&](const ConfigEntry& entry) { return overrides(entry.name); });
  for (const ConfigEntry& entry : entries) {
    if (entry.name == "scratch") scratch_.push_back(entry.text);
    const bool is_input = names_list(entry.name) || entry.name == "input";
    entries_[entry.name] = {is_input ? beside(path, entry.text) : entry.text, entry.where, nullptr};
  }
}

void Settings::set(std::string_view name, std::string text) {
  Entry& entry = entries_[std::string(name)];
  entry.text = std::move(text);
  entry.list = nullptr;
}

std::optional<std::string> Settings::text(std::string_view name) const {
  if (!has(name)) return std::nullopt;
  return entries_.find(name)->second.text;
}

std::string Settings::required(std::string_view name, std::string_view purpose) const {
  if (!has(name))
    refuse("--{} is missing: {}. See 'lfrgen {} --help'", name, purpose, spec_of(command_).name);
  return entries_.find(name)->second.text;
}

void Settings::reject(std::string_view name, std::string_view problem) const {
  const Entry& entry = entries_.find(name)->second;
  refuse("{}--{} {} {}", entry.where, name, excerpt(entry.text), problem);
}

void Settings::refuse_both(std::string_view one, std::string_view other) const {
  if (!has(one) || !has(other)) return;
  refuse("{}--{} and --{} contradict each other. Give one of them",
         entries_.find(other)->second.where, one, other);
}

bool Settings::flag(std::string_view name) const {
  const std::string value = lower_case(text(name).value_or("false"));
  if (value == "true" || value == "yes" || value == "on" || value == "1") return true;
  if (value != "false" && value != "no" && value != "off" && value != "0")
    reject(name, "is neither true nor false");
  return false;
}

std::optional<Count> Settings::count(std::string_view name, Count low, Count high) const {
  const auto given = text(name);
  if (!given) return std::nullopt;
  const auto value = parse_count(*given);
  if (!value || *value < low || *value > high)
    reject(name, fmt::format("is not a whole number from {} to {}", low, high));
  return value;
}

std::optional<double> Settings::real(std::string_view name, double low, double high) const {
  const auto given = text(name);
  if (!given) return std::nullopt;
  auto value = parse_real(*given);
  if (const auto whole = parse_count(*given); whole && !value) value = static_cast<double>(*whole);
  if (!value || *value < low || *value > high)
    reject(name, fmt::format("is not a number from {} to {}", low, high));
  return value;
}

std::optional<Count> Settings::size(std::string_view name) const {
  const auto given = text(name);
  if (!given) return std::nullopt;
  const auto value = parse_size(*given);
  if (!value) reject(name, "is not a size such as 512MiB or 2G");
  return value;
}

std::size_t Settings::choice_index(std::string_view name) const {
  const auto given = text(name);
  if (!given) return 0;
  std::string value = lower_case(*given);
  std::replace(value.begin(), value.end(), '_', '-');
  const std::vector<std::string> names = alternatives_of(name);
  const auto found = std::find(names.begin(), names.end(), value);
  if (found == names.end()) reject(name, fmt::format("is not one of {}", fmt::join(names, ", ")));
  return static_cast<std::size_t>(found - names.begin());
}

std::shared_ptr<const GivenValues> Settings::list(std::string_view name) const {
  return has(name) ? entries_.find(name)->second.list : nullptr;
}

std::string choice_name(std::string_view option, std::size_t index) {
  return alternatives_of(option)[index];
}

}  // namespace lfrgen
