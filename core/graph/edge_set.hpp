#pragma once

#include <bit>

#include "core/graph/edge.hpp"
#include "core/support/assertions.hpp"
#include "core/support/buffer.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// A hash multiset of edges with linear probing, at most half full. Erasing shifts entries back,
/// so it leaves no tombstones and stays fast under any number of switches.
class EdgeSet {
 public:
  explicit EdgeSet(Count edges = 0) { reset(edges); }

  static std::size_t memory_for(Count edges) { return slots_for(edges) * sizeof(Edge); }

  /// Empties the set, and makes room for `edges`.
  void reset(Count edges) {
    slots_.assign(slots_for(edges), kNoEdge);
    mask_ = slots_.size() - 1;
    shift_ = static_cast<unsigned>(std::countl_zero(mask_));
    size_ = 0;
  }

  /// Empties the set, and returns its edges in the memory that it had.
  Buffer<Edge> take_all() {
    Buffer<Edge> edges = std::exchange(slots_, {});
    std::erase(edges, kNoEdge);
    reset(0);
    return edges;
  }

  Count size() const { return size_; }
  void prefetch(Edge edge) const { __builtin_prefetch(&slots_[home(edge)]); }
  bool contains(Edge edge) const { return slots_[find(edge, home(edge))] == edge; }
  bool is_repeated(Edge edge) const {
    const std::size_t slot = find(edge, home(edge));
    return slots_[slot] == edge && slots_[find(edge, after(slot))] == edge;
  }

  /// A uniformly random one of its edges. It takes a few draws if the set is as full as it was made
  /// for.
  Edge draw(Random& random) const {
    LFRGEN_ASSERT(size_ > 0);
    Edge edge = kNoEdge;
    while (edge == kNoEdge) edge = slots_[random.next() >> shift_];
    return edge;
  }

  void insert(Edge edge) {
    if (2 * ++size_ > slots_.size()) grow();
    slots_[find(kNoEdge, home(edge))] = edge;
  }

  /// Inserts an edge unless it is there, and returns whether it did. There must be room.
  bool insert_new(Edge edge) {
    Edge& slot = slots_[find(edge, home(edge))];
    const bool is_new = std::exchange(slot, edge) != edge;
    size_ += is_new ? 1 : 0;
    return is_new;
  }

  /// Removes one copy of an edge that is in the set.
  void erase(Edge edge) {
    std::size_t hole = find(edge, home(edge));
    LFRGEN_ASSERT(slots_[hole] == edge);
    for (std::size_t slot = after(hole); slots_[slot] != kNoEdge; slot = after(slot)) {
      if (((slot - home(slots_[slot])) & mask_) >= ((slot - hole) & mask_)) {
        slots_[hole] = slots_[slot];
        hole = slot;
      }
    }
    slots_[hole] = kNoEdge;
    --size_;
  }

 private:
  static std::size_t slots_for(Count edges) { return std::bit_ceil(2 * edges + 8); }
  std::size_t home(Edge edge) const {
    const std::uint64_t h = edge * kGoldenRatio;
    return (h ^ h >> 32) * kGoldenRatio >> shift_;
  }
  std::size_t after(std::size_t slot) const { return (slot + 1) & mask_; }

  std::size_t find(Edge edge, std::size_t slot) const {
    while (slots_[slot] != edge && slots_[slot] != kNoEdge) slot = after(slot);
    return slot;
  }

  void grow() {
    const Buffer<Edge> old = std::exchange(slots_, {});
    const Count size = size_;
    reset(size);
    size_ = size;
    for (const Edge edge : old) {
      if (edge != kNoEdge) slots_[find(kNoEdge, home(edge))] = edge;
    }
  }

  Buffer<Edge> slots_;
  std::size_t mask_ = 0;
  unsigned shift_ = 0;
  Count size_ = 0;
};

}  // namespace lfrgen
