#include "pipeline/flow/limiter.hpp"

#include "core/support/assertions.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// The rounds are known only once a subgraph is built. Neighbours in a layer are alike in them, and
/// go to different processes.
Count cost_of(SubgraphSize size) { return size.edges + size.nodes; }

}  // namespace

Limiter::Limiter(std::shared_ptr<const Layer> layer, std::size_t share, BundleStage bundles,
                 const Team& team)
    : layer_(std::move(layer)), share_(share), bundles_(bundles), dealer_(team) {
  deal_large(team.size());
}

std::size_t Limiter::most_bundles() { return 3 * worker_count(); }

std::optional<Order> Limiter::admit() {
  if (!waiting_) waiting_ = next_large();
  if (!waiting_) waiting_ = next_bundle();
  if (!waiting_) return std::nullopt;
  if (running_ > 0 && (running_ == most_bundles() || in_use_ + waiting_->memory > share_))
    return std::nullopt;
  ++running_;
  in_use_ += waiting_->memory;
  LFRGEN_ASSERT(running_ == 1 || waiting_->is_bundle);
  return std::exchange(waiting_, std::nullopt);
}

void Limiter::give_back(std::size_t memory) {
  LFRGEN_ASSERT(running_ > 0 && memory <= in_use_);
  --running_;
  in_use_ -= memory;
}

void Limiter::deal_large(Index processes) {
  for (std::size_t index = 0; index < layer_->size(); ++index) {
    const SubgraphSize size = layer_->size_of(index);
    if (bundles_.takes(size)) continue;
    const bool is_shared = size.edges > most_unshared_edges(layer_->edges(), processes);
    // It takes a byte even of no share, so that nothing runs beside it.
    if (is_shared || dealer_.takes(cost_of(size)))
      large_.push_back(
          {layer_, {index}, false, 0, size.edges, std::max<std::size_t>(share_, 1), is_shared});
  }
  std::stable_partition(large_.begin(), large_.end(), std::mem_fn(&Order::is_shared));
}

std::optional<Order> Limiter::next_large() {
  if (large_.empty()) return std::nullopt;
  Order order = std::move(large_.front());
  large_.pop_front();
  return order;
}

std::optional<Order> Limiter::next_bundle() {
  while (small_cursor_ < layer_->size()) {
    Order order{layer_, {}, true};
    SubgraphSize largest;
    Node nodes = 0;
    for (; small_cursor_ < layer_->size() && nodes < BundleStage::kNodes; ++small_cursor_) {
      const SubgraphSize size = layer_->size_of(small_cursor_);
      if (!bundles_.takes(size)) continue;
      order.indices.push_back(small_cursor_);
      order.edges += size.edges;
      nodes += size.nodes;
      largest = {.nodes = std::max(largest.nodes, size.nodes),
                 .edges = std::max(largest.edges, size.edges),
                 .has_rules = largest.has_rules || size.has_rules,
                 .has_own_sample = size.has_own_sample};
    }
    if (order.indices.empty() || !dealer_.takes(cost_of({nodes, order.edges}))) continue;
    order.number = bundle_count_++;
    order.memory = bundles_.least_memory(largest, order.edges);
    return order;
  }
  return std::nullopt;
}

}  // namespace lfrgen
