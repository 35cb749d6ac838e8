#include "pipeline/options/find_option.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/formats/text/fields.hpp"
#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      diagonal = std::exchange(
          row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

const Option& find_option(std::string_view name, const OptionTable& table,
                          const std::string& where) {
  std::string key = lower_case(name.substr(std::min(name.find_first_not_of('-'), name.size()), 64));
  std::replace_if(
      key.begin(), key.end(), [](char c) { return c == '_' || c == ' '; }, '-');
  const std::string_view job = table.command;
  if (const Option* option = table.find(key)) return *option;
  if (std::count(table.all_names.begin(), table.all_names.end(), key) > 0) {
    refuse("{}the option {} does not apply to '{}'. See 'lfrgen {} --help'", where, excerpt(name),
           job, job);
  }
  std::string_view likeliest;
  std::size_t least = key.size() / 3 + 2;
  for (const Option& option : table.rows) {
    const std::size_t distance = key.size() > 2 && option.name.find(key) != std::string_view::npos
                                     ? 1
                                     : edit_distance(key, option.name);
    if (distance < least) {
      least = distance;
      likeliest = option.name;
    }
  }
  if (!likeliest.empty())
    refuse("{}unknown option {}. Did you mean '{}{}'?", where, excerpt(name),
           name.starts_with('-') ? "--" : "", likeliest);
  refuse("{}unknown option {}. See 'lfrgen {} --help'", where, excerpt(name), job);
}

}  // namespace lfrgen
