#pragma once

#include <memory>

#include "core/storage/buckets.hpp"

namespace lfrgen {

/// A parallel distribution sort within a memory share. Push everything, then read it in order.
///
/// Edges go to buckets as they arrive. Reading sorts a few cache-sized buckets at a time, and
/// distributes a larger one again, so any keys work; the expected shape only saves passes.
class EdgeSorter final : public EdgeSource {
 public:
  /// How the first nodes are spread: evenly, or as the smaller of two random nodes.
  enum class Shape { kArcs, kEdges };

  /// About `expected` edges will come, each with a first node below `nodes`.
  EdgeSorter(Count nodes, Count expected, Shape shape, Context context);
  ~EdgeSorter() override;

  /// The least share with which sorting `edges` keeps its blocks and their index in bounds.
  static std::size_t least_memory(Count edges);

  /// Thread-safe.
  void push(std::span<const Edge> edges);
  auto pusher() {
    return [this](std::span<const Edge> edges) { push(edges); };
  }
  Count size() const { return size_; }

  std::size_t read(std::span<Edge> out) override;

 private:
  struct Level {
    std::unique_ptr<Buckets> buckets;
    std::size_t next = 0;
  };

  std::size_t fan_out(Count edges) const;
  bool refill();
  void split_next(Level& level);
  void sort_next(Level& level);

  Context context_;
  std::size_t leaf_size_;
  std::size_t top_fan_out_;
  BlockStore top_store_;
  BlockStore inner_store_;
  std::vector<Level> levels_;
  std::atomic<Count> size_{0};
  /// What is left of a large bucket in which all keys are equal.
  Edge repeated_ = 0;
  Count repeats_ = 0;
  Buffer<Edge> sorted_;
  SpanSource ready_{{}};
};

}  // namespace lfrgen
