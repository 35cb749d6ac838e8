#include "lfr/communities/overlapping_nodes.hpp"

#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"

namespace lfrgen {

OverlappingNodes::OverlappingNodes(const Planting& model, const NodeDegrees& degrees, Seed seed)
    : size_(model.overlap.nodes), places_(size_ > 0 ? model.nodes() : 0) {
  if (size_ == 0) return;
  const Shuffle order(model.nodes(), seed);
  parallel_ranges(places_.size(), 1U << 15, [&](std::size_t begin, std::size_t end) {
    for (auto node = static_cast<Node>(begin); node < end; ++node) places_[node] = order(node);
  });
  if (model.overlap.hub_degree) bring_hubs_forward(model, degrees, order);
}

void OverlappingNodes::bring_hubs_forward(const Planting& model, const NodeDegrees& degrees,
                                          const Shuffle& order) {
  Buffer<Word> hubs;
  for (Node node = 0; node < model.nodes(); ++node) {
    if (const Degree degree = degrees[node]; model.must_overlap(degree) && !contains(node))
      hubs.push_back(make_word(degree, places_[node]));
  }
  // A draw may have a hub more than the typical one. The smallest is then left to the repair.
  vector_sort(hubs);
  for (Node place = 0; place < size_ && !hubs.empty(); ++place) {
    const Node node = order.inverse(place);
    if (model.must_overlap(degrees[node])) continue;
    std::swap(places_[node], places_[order.inverse(lower(hubs.back()))]);
    hubs.pop_back();
  }
}

}  // namespace lfrgen
