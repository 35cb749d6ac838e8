#include "lfr/communities/overlapping_nodes.hpp"

#include <algorithm>

#include "core/support/vector_sort.hpp"

namespace lfrgen {

OverlappingNodes::OverlappingNodes(const Planting& model, const NodeDegrees& degrees, Seed seed)
    : size_(model.overlap.nodes), order_(model.nodes(), seed) {
  if (!model.overlap.hub_degree) return;
  const auto degree_at = [&](Node place) { return degrees[order_.inverse(place)]; };
  Buffer<Word> hubs;
  for (Node place = size_; place < model.nodes(); ++place) {
    if (model.must_overlap(degree_at(place))) hubs.push_back(make_word(degree_at(place), place));
  }
  // A draw may have a hub more than the typical one. The smallest is then left to the repair.
  vector_sort(hubs);
  exchanges_.reserve(2 * hubs.size());
  for (Node place = 0; place < size_ && !hubs.empty(); ++place) {
    if (model.must_overlap(degree_at(place))) continue;
    exchanges_.push_back(make_word(place, lower(hubs.back())));
    exchanges_.push_back(make_word(lower(hubs.back()), place));
    hubs.pop_back();
  }
  vector_sort(exchanges_);
}

Node OverlappingNodes::exchanged(Node place) const {
  const auto found = std::lower_bound(exchanges_.begin(), exchanges_.end(), make_word(place, 0));
  return found != exchanges_.end() && upper(*found) == place ? lower(*found) : place;
}

}  // namespace lfrgen
