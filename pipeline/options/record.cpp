#include "pipeline/options/record.hpp"

#include <filesystem>

#include "core/options/numbers.hpp"
#include "pipeline/options/settings.hpp"
#include "pipeline/run/manifest.hpp"

namespace lfrgen {
namespace {

std::string copy_name(const OptionSpec& option) { return fmt::format("input-{}.txt", option.name); }

bool is_recorded(const OptionSpec& option, const Request& request) {
  if (option.is(OptionSpec::kUnrecorded)) return false;
  if (option.is(OptionSpec::kForTrades) && !request.method.algorithm->trades()) return false;
  if (option.is(OptionSpec::kUnlessReplica) && request.is_replica() &&
      request.settings->find(option.name) == nullptr)
    return false;
  return option.is(OptionSpec::kTolerant) ||
         std::none_of(option.rivals.begin(), option.rivals.end(), [&](std::string_view rival) {
           return request.settings->find(rival) != nullptr;
         });
}

/// A relative path would be looked for beside the manifest, among the outputs.
std::string absolute_if_file(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path place = fs::absolute(path, error);
  const fs::path folder = fs::canonical(place.parent_path(), error);
  const bool is_file = fs::exists(path, error) || fs::exists(path + ".part-00000", error);
  return is_file && path != "-" && !place.string().starts_with("/dev/")
             ? (folder / place.filename()).string()
             : path;
}

Figure::Value recorded_value(const OptionSpec& option, const Request& request, bool copied_lists) {
  const Setting* const setting = request.settings->find(option.name);
  if (option.is(OptionSpec::kHashed) && setting != nullptr) return absolute_if_file(setting->text);
  if (!option.is(OptionSpec::kRecordedAsGiven)) return option.binding->value(request);
  if (setting == nullptr) return {};
  return copied_lists && setting->values ? copy_name(option) : setting->text;
}

bool has(const Figures& options, const OptionSpec& option) {
  return value_of(options, option.name) != Figure::Value();
}

bool chooses_rounds(const Figures& options) {
  return value_of(options, "rounds-rule") == Figure::Value("auto");
}

/// JSON does not tell 2 from 2.0.
bool same(const Figure::Value& one, const Figure::Value& other) {
  if (one.index() == other.index()) return one == other;
  const auto number = parse_real(to_text(one));
  return number && number == parse_real(to_text(other));
}

}  // namespace

std::vector<GivenList> given_lists(const Request& request) {
  std::vector<GivenList> lists;
  for (const OptionSpec& option : option_table(request.command)) {
    const Setting* const setting = request.settings->find(option.name);
    if (setting != nullptr && setting->values)
      lists.push_back({option.name, copy_name(option), setting->values});
  }
  return lists;
}

Request granted(Request request, const Resources& resources) {
  request.allowance = {resources.threads, resources.memory, resources.scratch};
  return request;
}

Figures recorded_options(const Request& request, bool copied_lists) {
  Figures options;
  for (const OptionSpec& option : option_table(request.command)) {
    if (!is_recorded(option, request)) continue;
    Figure::Value value = recorded_value(option, request, copied_lists);
    if (!std::holds_alternative<std::monostate>(value))
      options.push_back({std::string(option.name), std::move(value)});
  }
  return options;
}

void record_rounds(Figures& options, Count rounds) {
  for (auto& [name, value] : options) {
    if (name == "rounds") value = rounds;
  }
}

Figures completed(Figures stored) {
  if (value_of(stored, "revision") == Figure::Value())
    stored.push_back({"revision", Count{Revision::kFirst}});
  return stored;
}

std::optional<std::string> differing_option(const Manifest& planned, const StoredManifest& made) {
  const Figures& wanted = planned.options;
  const Figures stored = completed(made.options.value());
  for (const auto& [name, value] : wanted) {
    const OptionSpec& option = find_option(name, kGenerate, "");
    if (option.is(OptionSpec::kCircumstance)) continue;
    if (option.is(OptionSpec::kHashed) && value_of(planned.hashes, name) != Figure::Value()) {
      if (value_of(planned.hashes, name) != value_of(made.hashes, name)) return name;
      continue;
    }
    if (name == "rounds-rule" && chooses_rounds(wanted) != chooses_rounds(stored)) return "rounds";
    if (name == "rounds-rule" || (name == "rounds" && chooses_rounds(wanted))) continue;
    if (!same(value, value_of(stored, name))) return name;
  }
  for (const OptionSpec& option : option_table(kGenerate)) {
    const bool may_be_absent = option.is(OptionSpec::kOfVariant) ||
                               option.is(OptionSpec::kHashed) ||
                               option.is(OptionSpec::kUnlessReplica);
    if (may_be_absent && has(stored, option) && !has(wanted, option))
      return std::string(option.name);
  }
  return std::nullopt;
}

Count fingerprint(const Request& request, const Figures& input_hashes) {
  Figures figures = input_hashes;
  figures.push_back({std::string(version()), request.shards ? 1U : 0U});
  for (Figure& figure : recorded_options(request)) {
    const OptionSpec& option = find_option(figure.name, request.command, "");
    if (!option.is(OptionSpec::kCircumstance) && !option.is(OptionSpec::kHashed))
      figures.push_back(std::move(figure));
  }
  Seed hash(0);
  for (const Figure& figure : figures) {
    for (const char c : figure.name + to_text(figure.value))
      hash = hash.split(static_cast<unsigned char>(c));
  }
  for (const GivenList& list : given_lists(request)) {
    for (const Degree value : list.values->values) hash = hash.split(value);
  }
  return hash.bits();
}

Figures index_columns(const Figures& options) {
  Figures columns;
  for (const OptionSpec& option : option_table(kGenerate)) {
    if (!option.is(OptionSpec::kSweeps) ||
        (option.is(OptionSpec::kOfVariant) && !has(options, option)))
      continue;
    std::string name(option.name);
    std::replace(name.begin(), name.end(), '-', '_');
    columns.push_back({name, value_of(options, option.name)});
  }
  return columns;
}

std::string config_text(const Figures& options) {
  std::string text;
  for (const auto& [name, value] : options) {
    const auto* const list = std::get_if<std::vector<std::string>>(&value);
    if (name == "rounds-rule") continue;
    std::string single = name == "memory" ? format_bytes(std::get<Count>(value)) : to_text(value);
    if (name == "rounds" && chooses_rounds(options)) single = "auto";
    for (const std::string& item : list != nullptr ? *list : std::vector{single})
      text += fmt::format("{} = {}\n", name, item);
  }
  return text;
}

}  // namespace lfrgen
