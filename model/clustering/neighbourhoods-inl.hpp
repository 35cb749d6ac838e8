#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

// Two ways to find common neighbours in a graph that is being switched. They give the same answers.

namespace lfrgen {

/// Each node's neighbours, in an order that only the switches change.
class NeighbourLists {
 public:
  NeighbourLists(Node nodes, std::span<const Edge> edges)
      : starts_(Count{nodes} + 2, 0), neighbours_(2 * edges.size()) {
    for (const Edge edge : edges) {
      ++starts_[first(edge) + 2];
      ++starts_[second(edge) + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const Edge edge : edges) {
      neighbours_[starts_[first(edge) + 1]++] = second(edge);
      neighbours_[starts_[second(edge) + 1]++] = first(edge);
    }
  }

  std::span<const Node> of(Node node) const {
    return {neighbours_.data() + starts_[node], neighbours_.data() + starts_[node + 1]};
  }
  /// All lists, end to end.
  std::span<const Node> ends() const { return neighbours_; }
  void replace(Node node, Node from, Node to) {
    *std::find(neighbours_.data() + starts_[node], neighbours_.data() + starts_[node + 1], from) =
        to;
  }

 private:
  Buffer<Count> starts_;
  Buffer<Node> neighbours_;
};

/// For any size. A *hub*, with a 32nd of all nodes as neighbours, has a row of bits. For other
/// pairs it marks the neighbours of the first node of a question, and keeps them for the next.
class MarkedLists : public NeighbourLists {
 public:
  /// The rows take the place of `edges`, into which they always fit.
  MarkedLists(Node nodes, std::span<Edge> edges)
      : NeighbourLists(nodes, edges),
        width_(divide_up(nodes, 64)),
        rows_(nodes, nullptr),
        stamps_(nodes, 0) {
    Word* free = edges.data();
    for (Node node = 0; node < nodes; ++node) {
      if (of(node).size() < 2 * width_) continue;
      rows_[node] = std::exchange(free, std::fill_n(free, width_, 0));
      for (const Node other : of(node)) flip(node, other);
    }
  }

  bool joins(Node one, Node other) const {
    if (one == marked_) return stamps_[other] == stamp_;
    if (of(one).size() > of(other).size()) std::swap(one, other);
    if (rows_[other] != nullptr) return bit(rows_[other], one) != 0;
    return std::find(of(one).begin(), of(one).end(), other) != of(one).end();
  }
  int common(Node one, Node other) {
    if (rows_[one] == nullptr || rows_[other] == nullptr)
      return static_cast<int>(sum_over_common(one, other, [](Node /*node*/) { return Count{1}; }));
    int count = 0;
    for (std::size_t at = 0; at < width_; ++at) count += ones_in(rows_[one][at] & rows_[other][at]);
    return count;
  }
  /// The sum of `values` over the common neighbours.
  Count sum_at_common(Node one, Node other, std::span<const Count> values) {
    return sum_over_common(one, other, [values](Node node) { return values[node]; });
  }
  void replace(Node node, Node from, Node to) {
    NeighbourLists::replace(node, from, to);
    marked_ = kNoNode;
    if (rows_[node] == nullptr) return;
    flip(node, from);
    flip(node, to);
  }

 private:
  static Word bit(const Word* row, Node node) { return row[node / 64] >> node % 64 & 1; }
  void flip(Node hub, Node other) { rows_[hub][other / 64] ^= Word{1} << other % 64; }

  /// The baseline x86-64 has no instruction for this, and the library's fallback is a call.
  static int ones_in(Word x) {
    x -= x >> 1 & 0x5555555555555555;
    x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
    return static_cast<int>(((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
  }

  template <class ValueOf>
  Count sum_over_common(Node one, Node other, ValueOf value_of) {
    Count sum = 0;
    const Node larger = of(one).size() > of(other).size() ? one : other;
    if (const Word* const row = rows_[larger]) {
      for (const Node node : of(one + other - larger)) sum += value_of(node) * bit(row, node);
      return sum;
    }
    mark(one);
    for (const Node node : of(other)) sum += value_of(node) * (stamps_[node] == stamp_ ? 1 : 0);
    return sum;
  }

  void mark(Node node) {
    if (std::exchange(marked_, node) == node) return;
    const Count stamp = ++stamp_;
    for (const Node other : of(node)) stamps_[other] = stamp;
  }

  std::size_t width_;
  /// Null but for the hubs.
  Buffer<Word*> rows_;
  Buffer<Count> stamps_;
  Count stamp_ = 0;
  Node marked_ = kNoNode;
};

/// For few nodes, and several times as fast: the lists, and a matrix of bits.
class ListsAndMatrix : public NeighbourLists {
 public:
  /// The bits of a row can then be counted in bytes.
  static constexpr Node kMostNodes = 28 * 64;

  ListsAndMatrix(Node nodes, std::span<const Edge> edges)
      : NeighbourLists(nodes, edges),
        width_(kStep * divide_up(nodes, kStep * 64)),
        words_(width_ * nodes, 0) {
    for (const Edge edge : edges) {
      flip(first(edge), second(edge));
      flip(second(edge), first(edge));
    }
  }

  bool joins(Node one, Node other) const { return bit(one, other) != 0; }

  // The baseline x86-64 has no instruction to count bits, but does this two words at a time.
  int common(Node one, Node other) const {
    using Pair = Word __attribute__((vector_size(16)));
    Pair bytes{};
    for (std::size_t at = 0; at < width_; at += kStep) {
      Pair nibbles{};
      for (std::size_t i = at; i < at + kStep; i += 2) {
        Pair x = Pair{row(one)[i], row(one)[i + 1]} & Pair{row(other)[i], row(other)[i + 1]};
        x -= x >> 1 & 0x5555555555555555;
        nibbles += (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
      }
      bytes += (nibbles & 0x0f0f0f0f0f0f0f0f) + (nibbles >> 4 & 0x0f0f0f0f0f0f0f0f);
    }
    const Word sums = bytes[0] + bytes[1];
    return static_cast<int>(((sums & 0x00ff00ff00ff00ff) + (sums >> 8 & 0x00ff00ff00ff00ff)) *
                                0x0001000100010001 >>
                            48);
  }
  Count sum_at_common(Node one, Node other, std::span<const Count> values) const {
    if (of(one).size() > of(other).size()) std::swap(one, other);
    Count sum = 0;
    for (const Node node : of(one)) sum += values[node] * bit(other, node);
    return sum;
  }
  void replace(Node node, Node from, Node to) {
    NeighbourLists::replace(node, from, to);
    flip(node, from);
    flip(node, to);
  }

 private:
  static constexpr std::size_t kStep = 4;

  const Word* row(Node node) const { return &words_[width_ * node]; }
  Word bit(Node one, Node other) const { return row(one)[other / 64] >> other % 64 & 1; }
  void flip(Node one, Node other) { words_[width_ * one + other / 64] ^= Word{1} << other % 64; }

  std::size_t width_;
  Buffer<Word> words_;
};

}  // namespace lfrgen
