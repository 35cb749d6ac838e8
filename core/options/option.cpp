#include "core/options/option.hpp"

#include <algorithm>
#include <array>

#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

/// Any other heading comes in the place of the empty one.
std::pair<std::ptrdiff_t, std::string_view> place_of(const Option& option) {
  constexpr auto kOrder = std::to_array<std::string_view>(
      {"Input", "Degrees", "Communities", "Variants", "", "Method", "Resources", "Output"});
  auto found = std::find(kOrder.begin(), kOrder.end(), option.heading);
  if (found == kOrder.end()) found = std::find(kOrder.begin(), kOrder.end(), "");
  return {found - kOrder.begin(), option.heading};
}

}  // namespace

bool by_heading(const Option& one, const Option& other) { return place_of(one) < place_of(other); }

OptionTable::OptionTable(std::string_view its_command, OptionGroups its_groups)
    : command(its_command), groups(std::move(its_groups)) {
  for (const OptionGroup* group : groups) {
    for (Option& row : group->rows()) {
      LFRGEN_ALWAYS_ASSERT(find(row.name) == nullptr);
      rows.emplace_back(std::move(row)).group = group;
    }
  }
  std::stable_sort(rows.begin(), rows.end(), by_heading);
  for (const Option& row : rows) {
    for (Option& other : rows) {
      if (std::count(row.replaces.begin(), row.replaces.end(), other.group) > 0)
        other.rivals.push_back(row.name);
    }
  }
}

const Option* OptionTable::find(std::string_view name) const {
  const auto found =
      std::find_if(rows.begin(), rows.end(), [&](const Option& row) { return row.name == name; });
  return found == rows.end() ? nullptr : &*found;
}

}  // namespace lfrgen
