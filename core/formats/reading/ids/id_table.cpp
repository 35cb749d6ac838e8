#include "core/formats/reading/ids/id_table.hpp"

#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"

namespace lfrgen {

bool IdTable::is_serial(std::string_view id) {
  return parse_plain(id.substr(id.starts_with('n') ? 1 : 0)).has_value();
}

Node IdTable::add(std::string_view id) {
  const bool prefixed = id.starts_with('n');
  const auto number = parse_plain(id.substr(prefixed ? 1 : 0));
  if (number && size() == 0) {
    prefixed_ = prefixed;
    first_ = *number;
  }
  if (number && prefixed == prefixed_ && *number >= first_) {
    const Count index = *number - first_;
    if (index < run_) return static_cast<Node>(index);
    if (index == run_ && others_.size() == 0) return run_++;
  }
  return run_ + others_.add(id);
}

std::string_view IdTable::at(Node index, std::string& spare) const {
  if (index >= run_) return others_[index - run_];
  spare.assign(prefixed_ ? 1 : 0, 'n');
  append_decimal(spare, first_ + index);
  return spare;
}

}  // namespace lfrgen
