#include "pipeline/flow/limiter.hpp"

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {

std::size_t Limiter::most_batches() { return 3 * worker_count(); }

std::optional<Order> Limiter::admit() {
  if (!waiting_) waiting_ = next_large();
  if (!waiting_) waiting_ = next_batch();
  if (!waiting_) return std::nullopt;
  if (running_ > 0 && (running_ == most_batches() || in_use_ + waiting_->memory > share_))
    return std::nullopt;
  ++running_;
  in_use_ += waiting_->memory;
  LFRGEN_ASSERT(running_ == 1 || waiting_->is_batch);
  return std::exchange(waiting_, std::nullopt);
}

void Limiter::give_back(std::size_t memory) {
  LFRGEN_ASSERT(running_ > 0 && memory <= in_use_);
  --running_;
  in_use_ -= memory;
}

std::optional<Order> Limiter::next_large() {
  while (large_cursor_ < layer_->size()) {
    const std::size_t index = large_cursor_++;
    // It takes a byte even of no share, so that nothing runs beside it.
    if (const SubgraphSize size = layer_->size_of(index); !size.small)
      return Order{layer_, {index}, false, 0, size.edges, std::max<std::size_t>(share_, 1)};
  }
  return std::nullopt;
}

std::optional<Order> Limiter::next_batch() {
  Order order{layer_, {}, true};
  SubgraphSize largest;
  for (Count nodes = 0; small_cursor_ < layer_->size() && nodes < BatchStage::kNodes;
       ++small_cursor_) {
    const SubgraphSize size = layer_->size_of(small_cursor_);
    if (!size.small) continue;
    order.indices.push_back(small_cursor_);
    order.edges += size.edges;
    nodes += size.nodes;
    largest = {std::max(largest.nodes, size.nodes), std::max(largest.edges, size.edges)};
  }
  if (order.indices.empty()) return std::nullopt;
  order.number = batch_count_++;
  order.memory = batches_.least_memory(largest, order.edges);
  return order;
}

}  // namespace lfrgen
