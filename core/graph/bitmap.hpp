#pragma once

#include <atomic>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

namespace lfrgen {

/// A set of nodes, one bit each.
class Bitmap {
 public:
  explicit Bitmap(Count size = 0) { grow(size); }

  void grow(Count size) { words_.resize(std::max(words_.size(), divide_up(size, 64)), 0); }
  Count capacity() const { return words_.size() * 64; }
  bool test(Node node) const { return (words_[node / 64] & bit(node)) != 0; }
  void set(Node node) { words_[node / 64] |= bit(node); }
  void clear(Node node) { words_[node / 64] &= ~bit(node); }
  void set_if(Node node, bool wanted) { words_[node / 64] |= wanted ? bit(node) : 0; }
  void set_concurrently(Node node) {
    std::atomic_ref(words_[node / 64]).fetch_or(bit(node), std::memory_order_relaxed);
  }
  const Buffer<std::uint64_t>& words() const { return words_; }

 private:
  static std::uint64_t bit(Node node) { return std::uint64_t{1} << (node % 64); }

  Buffer<std::uint64_t> words_;
};

}  // namespace lfrgen
