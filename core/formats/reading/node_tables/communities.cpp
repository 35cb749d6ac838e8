#include "core/formats/reading/node_tables/communities.hpp"

#include "core/formats/text/fields.hpp"

namespace lfrgen {

void Communities::add_named(std::string_view text, std::string_view separators,
                            std::vector<Community>& own) {
  const bool list = std::all_of(text.begin(), text.end(), [&](char c) {
    return is_digit(c) || separators.find(c) != std::string_view::npos;
  });
  while (!text.empty()) {
    const std::string_view word =
        text.substr(0, list ? text.find_first_of(separators) : text.size());
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    if (word.empty()) continue;
    const auto number = parse_whole(word);
    own.push_back(number ? names.add(std::to_string(*number)) : names.add(word));
  }
  count = names.size();
}

Node Communities::homeless() const {
  Node found = 0;
  for (Node node = 0; node < memberships.nodes(); ++node)
    found += memberships.of(node).empty() ? 1 : 0;
  return found;
}

Memberships Communities::under_own_numbers() const {
  Buffer<Community> numbers;
  for (Community community = 0; community < names.size(); ++community) {
    const auto number = parse_plain(names[community]);
    if (!number || *number > kMaxNodes) break;
    numbers.push_back(static_cast<Community>(*number));
  }
  if (numbers.size() < count) return memberships;
  Memberships renamed(memberships.nodes());
  std::vector<Community> own;
  for (Node node = 0; node < memberships.nodes(); ++node) {
    own.clear();
    for (const Community community : memberships.of(node)) own.push_back(numbers[community]);
    renamed.set(node, own);
  }
  return renamed;
}

void Communities::adopt_own_numbers() {
  Count largest = 0;
  for (Community community = 0; community < names.size(); ++community)
    largest = std::max(largest, parse_plain(names[community]).value_or(~Count{0}));
  if (names.size() == 0 || largest > std::min(Count{memberships.nodes()} + 1000, kMaxNodes)) return;
  memberships = under_own_numbers();
  count = static_cast<Community>(largest + 1);
  names = {};
}

}  // namespace lfrgen
