#include "core/options/arguments.hpp"

#include "core/support/error_text.hpp"

namespace lfrgen {

Arguments::Arguments(const OptionTable& table, Settings settings)
    : table_(&table), settings_(std::make_shared<Settings>(std::move(settings))) {
  for (const Option& option : table.rows) {
    options_.push_back(&option);
    option.binding->add_struct(*this);
    if (const Setting* setting = settings_->find(option.name))
      option.binding->bind(*setting, *this);
  }
}

void Arguments::keep(FunctionRef<bool(const OptionGroup*)> is_taken) {
  std::erase_if(options_, [&](const Option* option) { return !is_taken(option->group); });
  auto bound = std::exchange(structs_, {});
  for (const Option* option : options_) option->binding->add_struct(*this);
  for (auto& [type, values] : structs_) values = std::move(bound.at(type));
}

void Arguments::complete() {
  for (const OptionGroup* group : table_->groups) {
    const auto is_own = [&](const Option* option) { return option->group == group; };
    if (group->complete != nullptr && std::any_of(options_.begin(), options_.end(), is_own))
      group->complete(*this);
  }
}

bool Arguments::uses(std::string_view option) const {
  const Setting* const setting = settings_->find(option);
  return setting != nullptr &&
         (!table_->find(option)->binding->argument.empty() || setting->flag());
}

void Arguments::check_needs(std::string_view option, std::string_view other) const {
  if (!uses(option) || uses(other)) return;
  settings_->find(option)->reject(
      fmt::format("needs {}. Add that, or leave it out", spelling()(other)));
}

void Arguments::check_apart(std::string_view option, std::string_view other) const {
  if (!uses(option) || !uses(other)) return;
  settings_->find(option)->reject(
      fmt::format("does not go with {}. Leave one of them out", settings_->find(other)->spelling));
}

const Option* Arguments::option_at(const void* field) const {
  const auto found = std::find_if(options_.begin(), options_.end(), [&](const Option* option) {
    return option->binding->field(*this) == field;
  });
  return found == options_.end() ? nullptr : *found;
}

const Setting* Arguments::setting_at(const void* field) const {
  const Option* const option = option_at(field);
  return option != nullptr ? settings_->find(option->name) : nullptr;
}

void Arguments::reject_at(const void* field, std::string_view problem) const {
  const Setting* const setting = setting_at(field);
  LFRGEN_ALWAYS_ASSERT(setting != nullptr);
  setting->reject(problem);
}

void Arguments::require_at(const void* field, std::string_view purpose) const {
  if (setting_at(field) != nullptr) return;
  refuse("--{} is missing: {}. See 'lfrgen {} --help'", figure_at(field).name, purpose,
         table_->command);
}

Figure Arguments::figure_at(const void* field) const {
  const Option* const option = option_at(field);
  LFRGEN_ALWAYS_ASSERT(option != nullptr);
  return {std::string(option->name), option->binding->value(*this)};
}

}  // namespace lfrgen
