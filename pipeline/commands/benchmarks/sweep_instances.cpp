#include "pipeline/commands/benchmarks/sweep_instances.hpp"

#include <filesystem>
#include <set>

#include "core/formats/reading/node_tables/values.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

namespace fs = std::filesystem;

class Matcher {
 public:
  Matcher(const SweepPlan& plan, const std::string& folder, const OptionTable& table)
      : plan_(plan), folder_(folder), table_(table) {}

  void run(std::span<Instance> instances, std::span<const StoredInstance> stored) {
    for (const StoredInstance& each : stored) by_name_.emplace(each.name, &each);
    for (Instance& instance : instances) {
      if (const StoredInstance* own = under_name_of(instance)) try_to_take(*own, instance);
    }
    for (const StoredInstance& each : stored) {
      if (each.record.options && !taken_.contains(&each))
        by_values_.emplace(key_of(*each.record.options, each.repeat), &each);
    }
    for (Instance& instance : instances) {
      if (instance.stored == nullptr) find_renamed(instance);
    }
    for (const Instance& instance : instances) {
      if (instance.stored == nullptr) check_name_is_free(instance);
    }
  }

  std::optional<std::string> lookalike(std::span<const Instance> instances,
                                       std::span<const StoredInstance> stored) const {
    std::map<std::string, const Instance*> own;
    std::set<std::string_view> names;
    for (const Instance& instance : instances) {
      own.emplace(key_of(instance.point->planned.options, instance.repeat), &instance);
      names.insert(instance.name);
    }
    for (const StoredInstance& each : stored) {
      if (each.status != InstanceStatus::kComplete || names.contains(each.name)) continue;
      const auto found = own.find(key_of(each.record.options.value(), each.repeat));
      if (found == own.end()) continue;
      return fmt::format(
          "{} has the parameters of {}, but was made with another --{}. It stays in the folder and "
          "in the index, as do any others like it. Remove those that you do not want",
          (folder_ / each.name).string(), found->second->name,
          difference(*found->second, each).value_or("seed"));
    }
    return std::nullopt;
  }

 private:
  const StoredInstance* under_name_of(const Instance& instance) const {
    const auto found = by_name_.find(instance.name);
    return found == by_name_.end() ? nullptr : found->second;
  }

  /// Equal for equal options, so that few pairs are compared. A stored `auto` has become a number
  /// of rounds.
  std::string key_of(const Figures& options, Count repeat) const {
    std::string key = std::to_string(repeat);
    const Figures values = comparable(options);
    for (const Option& option : table_.rows) {
      if (option.is(Option::kSweeps) && option.name != "rounds")
        (key += ' ') += text_of(values, option.name);
    }
    return key;
  }

  /// The first option in which the instance, if it had that folder, would differ from what is
  /// there.
  std::optional<std::string> difference(Instance instance, const StoredInstance& stored) const {
    instance.name = stored.name;
    if (auto option = differing_option(planned_manifest(instance, plan_), stored.record, table_))
      return option;
    if (stored.status != InstanceStatus::kComplete || !instance.point->benchmark) return {};
    for (const GivenList& list : given_lists(instance.point->benchmark->arguments)) {
      if (read_values(InputFile(folder_ / stored.name / list.copy), "value") != list.values->values)
        return std::string(list.option);
    }
    // An earlier version may have taken further columns of the same file for communities.
    if (instance.point->benchmark->given.network &&
        value_of(instance.point->planned.requested, "communities") !=
            value_of(stored.record.realised.value(), "communities"))
      return "community-columns";
    return {};
  }

  bool try_to_take(const StoredInstance& stored, Instance& instance) {
    if (!stored.record.options || difference(instance, stored)) return false;
    instance.stored = &stored;
    instance.name = stored.name;
    taken_.insert(&stored);
    return true;
  }

  /// Looks for the instance in the folders that have other names.
  void find_renamed(Instance& instance) {
    auto [same, end] =
        by_values_.equal_range(key_of(instance.point->planned.options, instance.repeat));
    while (same != end && !try_to_take(*same->second, instance)) ++same;
    if (same != end) by_values_.erase(same);
  }

  void check_name_is_free(const Instance& instance) const {
    const StoredInstance* const other = under_name_of(instance);
    if (other == nullptr || (!other->has_manifest && !taken_.contains(other))) return;
    const std::string path = folder_ / instance.name;
    if (!other->record.options)
      refuse("{} has a manifest that is not ours. Pass --force to replace it", path);
    refuse("{} was made with another --{}. Pass --force to replace it, or choose another --output",
           path, difference(instance, *other).value());
  }

  const SweepPlan& plan_;
  fs::path folder_;
  const OptionTable& table_;
  std::map<std::string_view, const StoredInstance*> by_name_;
  std::set<const StoredInstance*> taken_;
  std::multimap<std::string, const StoredInstance*> by_values_;
};

}  // namespace

Manifest planned_manifest(const Instance& instance, const SweepPlan& plan) {
  Manifest manifest = instance.point->planned;
  for (auto& [name, value] : manifest.options) {
    if (name == "seed") value = plan.seed_of(instance.name);
  }
  return manifest;
}

void match_stored(std::span<Instance> instances, std::span<const StoredInstance> stored,
                  const SweepPlan& plan, const std::string& folder, const OptionTable& table) {
  Matcher(plan, folder, table).run(instances, stored);
}

std::optional<std::string> find_lookalike(std::span<const Instance> instances,
                                          std::span<const StoredInstance> stored,
                                          const SweepPlan& plan, const std::string& folder,
                                          const OptionTable& table) {
  return Matcher(plan, folder, table).lookalike(instances, stored);
}

}  // namespace lfrgen
