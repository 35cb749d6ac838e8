#include "core/formats/reading/ids/id_codes.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace lfrgen {

Node IdCodes::of_number(Count id) {
  largest_ = std::max(largest_, id);
  if (id >= small_limit_)
    return kLarge + large_.add({reinterpret_cast<const char*>(&id), sizeof id});
  if (id >= small_.capacity()) small_.grow(id + 1);
  small_.set(static_cast<Node>(id));
  return static_cast<Node>(id);
}

Node IdCodes::of_name(std::string_view name) {
  named_ = true;
  return kLarge + large_.add(name);
}

void IdCodes::expect_small(Node largest) {
  largest_ = std::max<Count>(largest_, largest);
  small_.grow(Count{largest} + 1);
}

void IdCodes::set_range(Node first, Node nodes) {
  set_positions(nodes);
  base_ = first;
  keeps_range_ = true;
}

Count IdCodes::number_of(Node code) const {
  Count id = code;
  if (code >= kLarge) std::memcpy(&id, large_[code - kLarge].data(), sizeof id);
  return id;
}

Count IdCodes::size() const {
  Count ids = large_.size();
  for (const std::uint64_t word : small_.words()) ids += std::popcount(word);
  return ids;
}

std::size_t IdCodes::memory() const {
  return small_.capacity() / 8 + 4 * (ranks_.size() + large_nodes_.size() + translation_.size()) +
         large_.memory();
}

Node IdCodes::number_nodes(NodeLabels& labels, FunctionRef<void(Count)> check_table) {
  labels.positional = positions_ && !keeps_range_;
  labels.base = base_;
  has_large_ = large_.size() > 0;
  if (positions_) return *positions_;
  if (named_) {
    labels.names = std::exchange(large_, {});
    return labels.names.size();
  }
  const auto& words = small_.words();
  Node small = 0;
  Count last = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (small == 0 && words[i] != 0) base_ = static_cast<Node>(64 * i + std::countr_zero(words[i]));
    if (words[i] != 0) last = 64 * i + 63 - std::countl_zero(words[i]);
    ranks_.push_back(std::exchange(small, small + std::popcount(words[i])));
  }
  labels.base = base_;
  if (large_.size() == 0 && (small == 0 || last - base_ + 1 == small)) {
    release(ranks_);
    return small;
  }
  const Count nodes = Count{small} + large_.size();
  check_table(nodes);
  labels.numbers.reserve(nodes);
  for (Node id = base_; small > 0 && id <= last; ++id) {
    if (small_.test(id)) labels.numbers.push_back(id);
  }
  number_large(labels, small);
  return static_cast<Node>(nodes);
}

void IdCodes::number_large(NodeLabels& labels, Node small) {
  const auto id = [&](Node index) { return number_of(kLarge + index); };
  Buffer<Count>& numbers = labels.numbers;
  for (Node index = 0; index < large_.size(); ++index) numbers.push_back(id(index));
  std::sort(numbers.begin() + small, numbers.end());
  large_nodes_.resize(large_.size());
  for (Node index = 0; index < large_.size(); ++index) {
    large_nodes_[index] = static_cast<Node>(
        std::lower_bound(numbers.begin(), numbers.end(), id(index)) - numbers.begin());
  }
  large_ = {};
  // Where the limit for small numbers lies depends on the budget, and the result must not.
  labels.base = numbers.front();
  if (numbers.back() - numbers.front() + 1 == numbers.size()) release(numbers);
}

}  // namespace lfrgen
