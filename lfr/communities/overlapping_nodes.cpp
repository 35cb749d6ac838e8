#include "lfr/communities/overlapping_nodes.hpp"

#include "core/support/parallel.hpp"
#include "core/support/vector_sort.hpp"
#include "model/bad_draw.hpp"

namespace lfrgen {

OverlappingNodes::OverlappingNodes(const Planting& model, const NodeDegrees& degrees, Seed seed)
    : size_(model.overlap.nodes),
      first_outlier_(model.outliers > 0 ? model.members() : kNoNode),
      places_(size_ + model.outliers > 0 ? model.nodes() : 0) {
  if (places_.empty()) return;
  const Shuffle order(model.nodes(), seed);
  parallel_ranges(places_.size(), 1U << 15, [&](std::size_t begin, std::size_t end) {
    for (auto node = static_cast<Node>(begin); node < end; ++node) places_[node] = order(node);
  });
  if (size_ == 0) return;
  if (model.overlap.hub_degree) bring_hubs_forward(model, degrees, order);
  // Under log10, a node that has the edges only for small communities is the second choice.
  if (!model.connection.is_wanted() ||
      put_light_nodes_back(model, degrees, model.connection.cut_for(model.largest_community())) ||
      put_light_nodes_back(model, degrees, model.least_cut()))
    return;
  throw BadDraw{fmt::format("too few nodes have the internal edges for {} in {} communities",
                            model.connection.name(model.names()), model.overlap.memberships)};
}

bool OverlappingNodes::put_light_nodes_back(const Planting& model, const NodeDegrees& degrees,
                                            Degree cut) {
  const auto is_heavy = [&](Node node) {
    return degrees[node] - model.mixing.tolerated(node, degrees[node]).low >=
           Count{cut} * model.overlap.memberships;
  };
  const Buffer<Node> order = inverted(places_);
  auto next = order.begin() + size_;
  for (const Node node : std::span(order).first(size_)) {
    if (is_heavy(node)) continue;
    next = std::find_if(next, order.end(), is_heavy);
    if (next == order.end()) return false;
    std::swap(places_[node], places_[*next++]);
  }
  return true;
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
