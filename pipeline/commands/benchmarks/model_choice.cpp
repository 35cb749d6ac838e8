#include "pipeline/commands/benchmarks/model_choice.hpp"

#include "core/options/bindings.hpp"
#include "pipeline/commands/catalog.hpp"

namespace lfrgen {
namespace {

using namespace rows;

struct FamilyChoice {
  std::string_view family = all_models().front()->family;
};

OptionRows family_rows() {
  Alternatives<std::string_view> families;
  for (const ModelDescriptor* model : all_models()) {
    if (model->selector.empty()) families.emplace_back(model->family, model->family);
  }
  if (families.size() == 1) return {};
  return {{"Input", "model", choice(&FamilyChoice::family, families),
           fmt::format("the family of benchmarks ({})", FamilyChoice().family), kUnlessDefault}};
}

const OptionGroup kFamilyOptions{family_rows};

bool takes(const ModelDescriptor& model, const OptionGroup* group) {
  return std::count(model.groups.begin(), model.groups.end(), group) > 0;
}

/// The first model that takes the group, of `family` if that is not empty. Null if none does.
const ModelDescriptor* first_with(const OptionGroup* group, std::string_view family = "") {
  for (const ModelDescriptor* model : all_models()) {
    if (takes(*model, group) && (family.empty() || model->family == family)) return model;
  }
  return nullptr;
}

std::vector<std::string_view> families_with(const OptionGroup* group) {
  std::vector<std::string_view> families;
  for (const ModelDescriptor* model : all_models()) {
    if (model == first_with(group, model->family)) families.push_back(model->family);
  }
  return families;
}

bool is_foreign(const OptionGroup* group, const ModelDescriptor& model) {
  return !takes(model, group) && first_with(group) != nullptr;
}

/// For an option in use that `model` does not take.
void refuse_foreign(const Arguments& arguments, const Option& option,
                    const ModelDescriptor& model) {
  const ModelDescriptor* const owner = first_with(option.group, model.family);
  if (owner == nullptr) {
    arguments.settings()
        .find(option.name)
        ->reject(fmt::format("is for --model {}, and not for {}. Set --model, or leave it out",
                             fmt::join(families_with(option.group), " or "), model.family));
  }
  if (owner->selector == option.name) arguments.check_apart(model.selector, option.name);
  if (!owner->selector.empty()) arguments.check_needs(option.name, owner->selector);
  arguments.check_apart(option.name, model.selector);
}

}  // namespace

OptionGroups groups_of_models() {
  OptionGroups all{&kFamilyOptions};
  for (const ModelDescriptor* model : all_models()) merge_groups(all, model->groups);
  return all;
}

const ModelDescriptor& model_of(const Arguments& arguments) {
  const std::string_view family = arguments.get_or_defaults<FamilyChoice>().family;
  const std::span<const ModelDescriptor* const> models = all_models();
  return **std::find_if(models.rbegin(), models.rend(), [&](const ModelDescriptor* model) {
    return model->family == family && (model->selector.empty() || arguments.uses(model->selector));
  });
}

void keep_options_of_model(Arguments& arguments) {
  const ModelDescriptor& model = model_of(arguments);
  if (const Revision& revision = arguments.get<Method>().revision;
      model.family != FamilyChoice().family && !revision.has_other_families())
    arguments.reject(revision, fmt::format("has no --model {}. Leave it out", model.family));
  if (model.prepare != nullptr) model.prepare(arguments);
  for (const Option* option : arguments.options()) {
    if (is_foreign(option->group, model) && arguments.uses(option->name))
      refuse_foreign(arguments, *option, model);
  }
  arguments.keep([&](const OptionGroup* group) { return !is_foreign(group, model); });
}

std::vector<const Option*> options_of_family(const Arguments& arguments) {
  const ModelDescriptor& model = model_of(arguments);
  std::vector<const Option*> options;
  for (const Option& option : arguments.table().rows) {
    if (!is_foreign(option.group, model) || first_with(option.group, model.family) != nullptr)
      options.push_back(&option);
  }
  return options;
}

}  // namespace lfrgen
