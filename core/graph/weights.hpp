#pragma once

#include <bit>
#include <memory>
#include <optional>

#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// It is finite.
using Weight = double;

// Lists and streams hold a weight as the bits of a word.
constexpr Word word_of(Weight weight) { return std::bit_cast<Word>(weight); }
constexpr Weight weight_in(Word word) { return std::bit_cast<Weight>(word); }

/// Whether two results of one computation could differ so, even in single precision. Whole numbers
/// are exact.
bool agree_but_for_rounding(Weight one, Weight other);

/// What a format or a job may have to know of all weights before it sees any.
struct WeightRange {
  bool has_zero = false;
  bool has_negative = false;
  bool has_fraction = false;
  /// Above the largest signed number of 32 bits.
  bool has_wide = false;
  /// Outside 10^-30 to 10^30, which products of two floats could not reach with room to spare.
  bool has_extreme = false;

  void include(Weight weight);
  bool is_positive() const { return !has_zero && !has_negative; }
};

/// Weights that follow from the edges' ends, and so are never stored.
class WeightRule {
 public:
  virtual ~WeightRule() = default;
  /// From many threads. An undirected edge may have either end first.
  virtual void weigh(std::span<const Edge> edges, Weight* out) const = 0;
};

/// The weights of a stream of edges: none, a rule, or a stream in the same order.
struct Weights {
  std::shared_ptr<const WeightRule> rule{};
  std::optional<WordStream> listed{};
  WeightRange range{};

  explicit operator bool() const { return rule || listed; }

  // The next edges get theirs in two steps: the first in their order, and the second on any thread.
  void take(std::size_t edges, Buffer<Weight>& out);
  void complete(std::span<const Edge> edges, Buffer<Weight>& out) const {
    if (rule) rule->weigh(edges, out.data());
  }
  /// Both steps for the next `edges`, as a list in RAM.
  Weights listed_for(std::span<const Edge> edges);
};

/// Calls `visit(edge, weight)` for each, in order.
template <class Visit>
void for_each_weighted(EdgeStream edges, WordStream weights, const Progress& progress,
                       Visit visit) {
  edges.drain_in_order([&](std::span<const Edge> block) {
    progress.check();
    for (const Edge edge : block) {
      visit(edge, weight_in(*weights));
      ++weights;
    }
  });
}

}  // namespace lfrgen
