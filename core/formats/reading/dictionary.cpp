#include "core/formats/reading/dictionary.hpp"

namespace lfrgen {

std::size_t Dictionary::slot_of(std::string_view key) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>()(key) & mask;
  while (slots_[slot] != kNoNode && (*this)[slots_[slot]] != key) slot = (slot + 1) & mask;
  return slot;
}

std::optional<Node> Dictionary::find(std::string_view key) const {
  const Node index = slots_[slot_of(key)];
  if (index == kNoNode) return std::nullopt;
  return index;
}

Node Dictionary::add(std::string_view key) {
  Node& slot = slots_[slot_of(key)];
  if (slot != kNoNode) return slot;
  slot = size();
  bytes_.insert(bytes_.end(), key.begin(), key.end());
  ends_.push_back(bytes_.size());
  if (3 * ends_.size() > 2 * slots_.size()) {
    const std::size_t slots = 2 * slots_.size();
    release(slots_);
    slots_.assign(slots, kNoNode);
    for (Node index = 0; index < size(); ++index) slots_[slot_of((*this)[index])] = index;
  }
  return size() - 1;
}

}  // namespace lfrgen
