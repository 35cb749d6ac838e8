#pragma once

#include <any>
#include <typeindex>

#include "core/options/option.hpp"
#include "core/options/setting.hpp"
#include "core/support/assertions.hpp"

namespace lfrgen {

/// The parsed options of one job: the struct of each of its groups, and no other. A copy has
/// structs of its own.
class Arguments {
 public:
  /// Parses each value. The table has to outlive it.
  Arguments(const OptionTable& table, Settings settings);

  /// Keeps only the groups for which `is_taken` holds. No option of the others may be in use.
  void keep(FunctionRef<bool(const OptionGroup*)> is_taken);
  /// Lets each group derive its defaults and refuse contradictions.
  void complete();

  /// Null if no group has such a struct.
  template <class Struct>
  const Struct* find() const {
    const auto found = structs_.find(typeid(Struct));
    return found == structs_.end() ? nullptr : std::any_cast<Struct>(&found->second);
  }
  template <class Struct>
  const Struct& get() const {
    const Struct* const found = find<Struct>();
    LFRGEN_ALWAYS_ASSERT(found != nullptr);
    return *found;
  }
  template <class Struct>
  Struct& get() {
    return const_cast<Struct&>(std::as_const(*this).get<Struct>());
  }
  /// For steps that serve commands with and without the group.
  template <class Struct>
  const Struct& get_or_defaults() const {
    static const Struct kDefaults{};
    return find<Struct>() != nullptr ? get<Struct>() : kDefaults;
  }
  /// For bindings.
  template <class Struct>
  void add() {
    structs_.try_emplace(typeid(Struct), Struct{});
  }

  const OptionTable& table() const { return *table_; }
  /// The rows of its groups.
  std::span<const Option* const> options() const { return options_; }
  const Settings& settings() const { return *settings_; }
  const Spelling& spelling() const { return settings_->spelling; }
  InputRecord& inputs() const { return *settings_->inputs; }
  FileRoles& files() const { return inputs().roles; }

  // These take a field of one of the structs, and speak of its option.

  /// Whether the user set it.
  bool gives(const auto& field) const { return setting_at(&field) != nullptr; }
  /// Refuses a value that the user set.
  [[noreturn]] void reject(const auto& field, std::string_view problem) const {
    reject_at(&field, problem);
  }
  /// Returns the field, or refuses the job if the user did not set it.
  template <class T>
  const T& required(const T& field, std::string_view purpose) const {
    require_at(&field, purpose);
    return field;
  }
  /// The field under its option's name.
  Figure figure(const auto& field) const { return figure_at(&field); }

  // These take the names of options, which may be of groups that the job lacks.

  /// Whether it is set, and not a switch that is off.
  bool uses(std::string_view option) const;
  /// Refuses the use of `option` without `other`.
  void check_needs(std::string_view option, std::string_view other) const;
  /// Refuses the use of both.
  void check_apart(std::string_view option, std::string_view other) const;

 private:
  const Option* option_at(const void* field) const;
  const Setting* setting_at(const void* field) const;
  [[noreturn]] void reject_at(const void* field, std::string_view problem) const;
  void require_at(const void* field, std::string_view purpose) const;
  Figure figure_at(const void* field) const;

  const OptionTable* table_;
  std::shared_ptr<const Settings> settings_;
  std::vector<const Option*> options_;
  std::map<std::type_index, std::any> structs_;
};

}  // namespace lfrgen
