// Two ways to find common neighbours in a graph that is being switched. They give the same answers.
// Highway compiles them once for each instruction set, since the baseline x86-64 cannot count bits.
#if defined(LFRGEN_NEIGHBOURHOODS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LFRGEN_NEIGHBOURHOODS_INL
#undef LFRGEN_NEIGHBOURHOODS_INL
#else
#define LFRGEN_NEIGHBOURHOODS_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "core/graph/edge.hpp"
#include "core/support/buffer.hpp"

HWY_BEFORE_NAMESPACE();
namespace lfrgen::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// A row of bits has a multiple of so many words.
inline constexpr std::size_t kRowStep = 4;

inline std::size_t row_width(Node nodes) { return kRowStep * divide_up(nodes, kRowStep * 64); }

HWY_INLINE int ones_in_both(const Word* one, const Word* other, std::size_t width) {
  const hn::CappedTag<Word, kRowStep> d;
  auto ones = hn::Zero(d);
  for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
    const auto both = hn::And(hn::LoadU(d, one + at), hn::LoadU(d, other + at));
    ones = hn::Add(ones, hn::PopulationCount(both));
  }
  return static_cast<int>(hn::GetLane(hn::SumOfLanes(d, ones)));
}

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
        width_(row_width(nodes)),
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
    return ones_in_both(rows_[one], rows_[other], width_);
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
  /// The matrix then fits the second cache.
  static constexpr Node kMostNodes = 28 * 64;

  ListsAndMatrix(Node nodes, std::span<const Edge> edges)
      : NeighbourLists(nodes, edges), width_(row_width(nodes)), words_(width_ * nodes, 0) {
    for (const Edge edge : edges) {
      flip(first(edge), second(edge));
      flip(second(edge), first(edge));
    }
  }

  bool joins(Node one, Node other) const { return bit(one, other) != 0; }

  int common(Node one, Node other) const { return ones_in_both(row(one), row(other), width_); }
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
  const Word* row(Node node) const { return &words_[width_ * node]; }
  Word bit(Node one, Node other) const { return row(one)[other / 64] >> other % 64 & 1; }
  void flip(Node one, Node other) { words_[width_ * one + other / 64] ^= Word{1} << other % 64; }

  std::size_t width_;
  Buffer<Word> words_;
};

}  // namespace lfrgen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
