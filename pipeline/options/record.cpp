#include "pipeline/options/record.hpp"

#include "core/formats/reading/node_tables/communities.hpp"
#include "core/options/numbers.hpp"
#include "core/support/api_types.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/options/common.hpp"
#include "pipeline/options/config.hpp"
#include "randomization/method.hpp"

namespace lfrgen {
namespace {

std::string copy_name(const Option& option) { return fmt::format("input-{}.txt", option.name); }

bool is_list(const Option& option) { return !option.binding->listed_noun.empty(); }

bool is_recorded(const Option& option, const Arguments& arguments) {
  if (option.is(Option::kUnrecorded)) return false;
  if (option.is(Option::kForTrades) && !arguments.get<Method>().algorithm->trades()) return false;
  if (option.is(Option::kUnlessDefault) &&
      option.binding->value(arguments) == option.binding->default_value())
    return false;
  return option.is(Option::kTolerant) ||
         std::none_of(option.rivals.begin(), option.rivals.end(), [&](std::string_view rival) {
           return arguments.settings().find(rival) != nullptr;
         });
}

Figure::Value recorded_value(const Option& option, const Arguments& arguments, bool copied_lists) {
  if (!option.is(Option::kRecordedAsGiven) && !is_list(option))
    return option.binding->value(arguments);
  const Setting* const setting = arguments.settings().find(option.name);
  if (setting == nullptr) return {};
  if (copied_lists && is_list(option)) return copy_name(option);
  return setting->input ? setting->input->recorded_path() : setting->text;
}

bool has(const Figures& options, const Option& option) {
  return value_of(options, option.name) != Figure::Value();
}

/// JSON does not tell 2 from 2.0.
bool same(const Figure::Value& one, const Figure::Value& other) {
  if (one.index() == other.index()) return one == other;
  const auto number = parse_real(to_text(one));
  return number && number == parse_real(to_text(other));
}

}  // namespace

std::vector<GivenList> given_lists(const Arguments& arguments) {
  std::vector<GivenList> lists;
  for (const Option* option : arguments.options()) {
    const Setting* const setting = arguments.settings().find(option->name);
    if (setting != nullptr && setting->values)
      lists.push_back({option->name, copy_name(*option), setting->values});
  }
  return lists;
}

Arguments granted(Arguments arguments, const Resources& resources) {
  arguments.get<Allowance>() = {resources.threads, resources.memory, resources.scratch};
  return arguments;
}

Figures recorded_options(const Arguments& arguments, bool copied_lists) {
  Figures options;
  for (const Option* option : arguments.options()) {
    if (!is_recorded(*option, arguments)) continue;
    Figure::Value value = recorded_value(*option, arguments, copied_lists);
    if (!std::holds_alternative<std::monostate>(value))
      options.push_back({std::string(option->name), std::move(value)});
  }
  return options;
}

bool chooses_rounds(const Figures& options) {
  return value_of(options, "rounds-rule") == Figure::Value("auto");
}

std::string chosen_options(const Arguments& arguments) {
  std::string text;
  for (const Option* option : arguments.options()) {
    if (!option->is(Option::kChosen) || arguments.uses(option->name)) continue;
    if (const std::string value = to_text(option->binding->value(arguments)); !value.empty())
      text += fmt::format(" {} {}", arguments.spelling()(option->name), value);
  }
  return text;
}

void record_rounds(Figures& options, Count rounds) {
  for (auto& [name, value] : options) {
    if (name == "rounds") value = rounds;
  }
}

Figures completed(Figures stored) {
  if (value_of(stored, "revision") == Figure::Value())
    stored.push_back({"revision", Count{Revision::kFirst}});
  if (value_of(stored, "communities") != Figure::Value() &&
      value_of(stored, "no-community") == Figure::Value())
    stored.push_back({"no-community", std::string(kNoLabel)});
  return stored;
}

Figures comparable(Figures options) {
  std::erase_if(options, [](const Figure& option) {
    return option.name == "scale" && to_text(option.value) == "1";
  });
  return options;
}

std::optional<std::string> differing_option(const Manifest& planned, const StoredManifest& made,
                                            const OptionTable& table) {
  const Figures wanted = comparable(planned.options);
  const Figures stored = comparable(completed(made.options.value()));
  for (const auto& [name, value] : wanted) {
    const Option& option = *table.find(name);
    if (option.is(Option::kCircumstance)) continue;
    if (!is_list(option) && value_of(planned.hashes, name) != Figure::Value()) {
      if (value_of(planned.hashes, name) != value_of(made.hashes, name)) return name;
      continue;
    }
    if (name == "rounds-rule" && chooses_rounds(wanted) != chooses_rounds(stored)) return "rounds";
    if (name == "rounds-rule" || (name == "rounds" && chooses_rounds(wanted))) continue;
    if (!same(value, value_of(stored, name))) return name;
  }
  for (const Option& option : table.rows) {
    if (!option.is(Option::kCircumstance) && has(stored, option) && !has(wanted, option))
      return std::string(option.name);
  }
  return std::nullopt;
}

Count fingerprint(const Arguments& arguments) {
  Figures figures = arguments.inputs().hashes;
  figures.push_back({std::string(version()), arguments.get<Output>().shards ? 1U : 0U});
  for (Figure& figure : recorded_options(arguments)) {
    const Option& option = *arguments.table().find(figure.name);
    const bool is_file =
        option.binding->is_input && !option.binding->is_keyword(to_text(figure.value));
    if (!option.is(Option::kCircumstance) && !is_file) figures.push_back(std::move(figure));
  }
  Seed hash(0);
  for (const Figure& figure : figures) {
    for (const char c : figure.name + to_text(figure.value))
      hash = hash.split(static_cast<unsigned char>(c));
  }
  return hash.bits();
}

Figures index_columns(const Figures& options, std::span<const Option* const> rows) {
  Figures columns;
  for (const Option* option : rows) {
    if (!option->is(Option::kSweeps) ||
        (option->is(Option::kUnlessDefault) && !has(options, *option)))
      continue;
    std::string name(option->name);
    std::replace(name.begin(), name.end(), '-', '_');
    columns.push_back({name, value_of(options, option->name)});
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
      text += config_line(name, item);
  }
  return text;
}

}  // namespace lfrgen
