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

OptionRows rows_of(const OptionGroups& groups) {
  OptionRows rows;
  for (const OptionGroup* group : groups) {
    for (Option& row : group->rows()) rows.emplace_back(std::move(row)).group = group;
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Option& a, const Option& b) { return place_of(a) < place_of(b); });
  return rows;
}

void merge_groups(OptionGroups& all, const OptionGroups& more) {
  auto next = all.end();
  for (auto group = more.rbegin(); group != more.rend(); ++group) {
    const auto known = std::find(all.begin(), all.end(), *group);
    next = known != all.end() ? known : all.insert(next, *group);
  }
}

OptionTable::OptionTable(std::string_view its_command, OptionGroups its_groups)
    : command(its_command), groups(std::move(its_groups)), rows(rows_of(groups)) {
  for (const Option& row : rows) {
    LFRGEN_ALWAYS_ASSERT(find(row.name) == &row);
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
