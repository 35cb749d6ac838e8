#pragma once

#include "core/storage/block_store.hpp"

namespace lfrgen {

/// A sequence of edges that stays in RAM while it fits its share of the budget, and continues in
/// scratch space when it does not. Fill it first, then read it as often as needed.
class EdgeList {
 public:
  explicit EdgeList(Context context);
  ~EdgeList();

  /// Thread-safe.
  void append(std::span<const Edge> edges);
  /// `append`, so that a list is an EdgeVisitor.
  auto appender() {
    return [this](std::span<const Edge> edges) { append(edges); };
  }
  Count size() const { return size_; }

  /// Visits all edges from many threads, in any order.
  void visit(EdgeVisitor visitor);
  /// The same, but leaves the list empty, and frees its space on the way.
  void drain(EdgeVisitor visitor);

  /// Reads the edges in the order in which they were appended.
  class Reader final : public EdgeSource {
   public:
    explicit Reader(EdgeList& list);
    std::size_t read(std::span<Edge> out) override;

   private:
    EdgeList& list_;
    std::size_t next_block_ = 0;
    SpanSource current_{{}};
    Buffer<Edge> spare_;
  };

 private:
  void seal();

  BlockStore store_;
  std::mutex mutex_;
  std::vector<Block> blocks_;
  Edge* open_ = nullptr;
  std::size_t open_size_ = 0;
  Count size_ = 0;
};

}  // namespace lfrgen
