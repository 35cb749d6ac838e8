#pragma once

#include <optional>

#include "pipeline/stages/batch.hpp"

namespace lfrgen {

/// Permission to make one large subgraph or a batch of small ones.
struct Order {
  std::shared_ptr<const Layer> layer;
  std::vector<std::size_t> indices;
  bool is_batch = false;
  /// Batches are counted from 0.
  std::size_t number = 0;
  Count edges = 0;
  /// Its part of the layer's share, until its edges have reached the merge.
  std::size_t memory = 0;
};

/// Holds a layer's share of the budget, and lets subgraphs start as long as they fit into it: first
/// each large one alone, and then batches side by side. TBB's own limiter counts messages, not
/// bytes.
class Limiter {
 public:
  Limiter(std::shared_ptr<const Layer> layer, std::size_t share, BatchStage batches)
      : layer_(std::move(layer)), share_(share), batches_(batches) {}

  /// More at a time would only wait for their turn.
  static std::size_t most_batches();

  /// The next order, if there is one and it fits now. One that is alone always does.
  std::optional<Order> admit();
  void give_back(std::size_t memory);
  /// After `admit` has returned nothing: whether that will stay so.
  bool done() const { return running_ == 0; }

 private:
  std::optional<Order> next_large();
  std::optional<Order> next_batch();

  std::shared_ptr<const Layer> layer_;
  std::size_t share_;
  BatchStage batches_;
  std::size_t large_cursor_ = 0;
  std::size_t small_cursor_ = 0;
  std::size_t batch_count_ = 0;
  std::optional<Order> waiting_;
  std::size_t running_ = 0;
  std::size_t in_use_ = 0;
};

}  // namespace lfrgen
