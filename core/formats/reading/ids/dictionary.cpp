#include "core/formats/reading/ids/dictionary.hpp"

namespace lfrgen {
namespace {

std::size_t hash_of(std::string_view key) { return std::hash<std::string_view>()(key); }

}  // namespace

std::size_t Dictionary::candidate(std::size_t hash, std::size_t slot) const {
  const std::size_t mask = slots_.size() - 1;
  for (slot &= mask; slots_[slot] != kNoNode && (slots_[slot] & ~index_mask()) != tag_of(hash);)
    slot = (slot + 1) & mask;
  return slot;
}

std::size_t Dictionary::slot_of(std::string_view key, std::size_t hash) const {
  std::size_t slot = candidate(hash, hash);
  while (slots_[slot] != kNoNode && (*this)[slots_[slot] & index_mask()] != key)
    slot = candidate(hash, slot + 1);
  return slot;
}

std::optional<Node> Dictionary::find(std::string_view key) const {
  const Node entry = slots_[slot_of(key, hash_of(key))];
  if (entry == kNoNode) return std::nullopt;
  return entry & index_mask();
}

Node Dictionary::add(std::string_view key) {
  const std::size_t hash = hash_of(key);
  Node& entry = slots_[slot_of(key, hash)];
  if (entry != kNoNode) return entry & index_mask();
  entry = tag_of(hash) | size();
  bytes_.insert(bytes_.end(), key.begin(), key.end());
  ends_.push_back(bytes_.size());
  if (3 * ends_.size() > 2 * slots_.size()) grow();
  return size() - 1;
}

void Dictionary::grow() {
  const std::size_t slots = 2 * slots_.size();
  release(slots_);
  slots_.assign(slots, kNoNode);
  for (Node index = 0; index < size(); ++index) {
    const std::size_t hash = hash_of((*this)[index]);
    slots_[slot_of((*this)[index], hash)] = tag_of(hash) | index;
  }
}

void Dictionary::prefetch(const KeyQueue& keys) const {
  std::array<std::size_t, KeyQueue::kSize> hashes;
  std::array<Node, KeyQueue::kSize> indices;
  std::size_t found = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    hashes[i] = hash_of(keys[i]);
    __builtin_prefetch(&slots_[hashes[i] & (slots_.size() - 1)]);
  }
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const Node entry = slots_[candidate(hashes[i], hashes[i])];
    if (entry == kNoNode) continue;
    indices[found] = entry & index_mask();
    __builtin_prefetch(&ends_[indices[found++]]);
  }
  for (std::size_t i = 0; i < found; ++i) {
    const std::string_view key = (*this)[indices[i]];
    __builtin_prefetch(key.data());
    __builtin_prefetch(key.data() + key.size());
  }
}

}  // namespace lfrgen
