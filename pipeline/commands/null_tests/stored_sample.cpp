#include "pipeline/commands/null_tests/stored_sample.hpp"

namespace lfrgen {
namespace {

/// A list's blocks grow with its share, so a small graph is faster with a small one.
std::size_t share_of_list(const SortedGraph& graph, std::size_t needed, Context context) {
  const Count edges = graph.edges.size();
  const std::size_t spare =
      context.without(needed + StoredSample::least_memory(edges, bool(graph.weights))).memory;
  return std::min(2 * sizeof(Edge) * edges + 64 * kKiB, Sorter::least_memory(edges) + spare / 4);
}

}  // namespace

StoredSample::StoredSample(SortedGraph graph, std::size_t needed, Context context)
    : of_list_(share_of_list(graph, needed, context)),
      rest_(context.without((graph.weights ? 2 : 1) * of_list_)),
      edges_(context.with(of_list_)) {
  if (graph.weights) weights_.emplace(context.with(of_list_));
  graph.edges.drain_serially([&](std::span<const Edge> edges) {
    edges_.append(edges);
    for (; weights_ && !edges.empty(); edges = edges.subspan(std::min(edges.size(), kHandOver))) {
      graph.weights.listed_for(edges.first(std::min(edges.size(), kHandOver)))
          .listed.value()
          .drain_in_order(weights_->appender());
    }
  });
}

std::size_t StoredSample::least_memory(Count edges, bool has_weights) {
  return (has_weights ? 2 : 1) * Sorter::least_memory(edges) +
         WordStream::memory_for_serial_drain();
}

}  // namespace lfrgen
