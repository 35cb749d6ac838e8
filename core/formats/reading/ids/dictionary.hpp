#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

/// Keys that wait to be looked up together.
class KeyQueue {
 public:
  static constexpr std::size_t kSize = 64;

  void push(std::string_view key) {
    bytes_ += key;
    ends_[++size_] = bytes_.size();
  }
  void clear() {
    bytes_.clear();
    size_ = 0;
  }
  std::size_t size() const { return size_; }
  bool is_full() const { return size_ == kSize || bytes_.size() >= 64 * kKiB; }
  std::string_view operator[](std::size_t i) const {
    return std::string_view(bytes_).substr(ends_[i], ends_[i + 1] - ends_[i]);
  }

 private:
  std::string bytes_;
  std::array<std::size_t, kSize + 1> ends_{};
  std::size_t size_ = 0;
};

/// Numbers distinct byte strings in the order of their first appearance.
class Dictionary {
 public:
  Node add(std::string_view key);
  std::optional<Node> find(std::string_view key) const;
  /// A search waits for memory three times in a row. This does the waiting for many at once.
  void prefetch(const KeyQueue& keys) const;
  Node size() const { return static_cast<Node>(ends_.size()); }
  std::string_view operator[](Node index) const {
    const Count begin = index == 0 ? 0 : ends_[index - 1];
    return {bytes_.data() + begin, ends_[index] - begin};
  }
  std::size_t memory() const {
    return bytes_.capacity() + 8 * ends_.capacity() + 4 * slots_.size();
  }

 private:
  /// A slot has an index in the bits that the table's size needs, and some of the key's hash above.
  Node index_mask() const { return static_cast<Node>(slots_.size() - 1); }
  Node tag_of(std::size_t hash) const { return upper(hash) & ~index_mask(); }
  /// The first slot from `slot` on that is empty or has the tag.
  std::size_t candidate(std::size_t hash, std::size_t slot) const;
  std::size_t slot_of(std::string_view key, std::size_t hash) const;
  void grow();

  Buffer<char> bytes_;
  Buffer<Count> ends_;
  Buffer<Node> slots_ = Buffer<Node>(16, kNoNode);
};

}  // namespace lfrgen
