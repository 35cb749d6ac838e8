#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"
#include "model/given/cover.hpp"

namespace lfrgen {

/// A user's graph, cut into the parts of a cover. A pair of nodes belongs to the first, and so the
/// smallest, community that they share.
class RealGraph {
 public:
  /// `context` is for sorting, beside the graph and the degrees.
  RealGraph(Graph graph, const Cover& cover, Context context);

  /// Fills `out` with a part's edges from `begin` on, between places. Thread-safe.
  void copy_edges(Community part, Count begin, std::span<Edge> out) const {
    edges_->copy(first_edges_[part] + begin, out);
  }
  std::size_t memory() const {
    return labels.memory() + split.memory() + edge_share_ + sizeof(Count) * first_edges_.size();
  }

  NodeLabels labels;
  Dropped dropped;
  /// By place.
  Degrees split;

 private:
  std::size_t edge_share_;
  std::unique_ptr<EdgeList> edges_;
  Buffer<Count> first_edges_;
};

/// The communities that a user gives, and perhaps their graph. All instances of a sweep share it.
struct Network {
  explicit Network(Communities given)
      : communities(std::move(given)), cover(communities.memberships, communities.count) {}

  /// Under the user's numbers.
  CopiedMemberships memberships(Node copies) const {
    return {communities.memberships, copies, communities.count};
  }
  std::size_t memory() const {
    return communities.memory() + cover.memory() + (real ? real->memory() : 0);
  }

  Communities communities;
  Cover cover;
  std::optional<RealGraph> real;
};

}  // namespace lfrgen
