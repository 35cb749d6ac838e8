#pragma once

#include <optional>
#include <string_view>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

/// Numbers distinct byte strings in the order of their first appearance.
class Dictionary {
 public:
  Node add(std::string_view key);
  std::optional<Node> find(std::string_view key) const;
  Node size() const { return static_cast<Node>(ends_.size()); }
  std::string_view operator[](Node index) const {
    const Count begin = index == 0 ? 0 : ends_[index - 1];
    return {bytes_.data() + begin, ends_[index] - begin};
  }
  std::size_t memory() const {
    return bytes_.capacity() + 8 * ends_.capacity() + 4 * slots_.size();
  }

 private:
  std::size_t slot_of(std::string_view key) const;

  Buffer<char> bytes_;
  Buffer<Count> ends_;
  Buffer<Node> slots_ = Buffer<Node>(16, kNoNode);
};

}  // namespace lfrgen
