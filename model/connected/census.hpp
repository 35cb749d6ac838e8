#pragma once

#include <mutex>
#include "core/graph/bitmap.hpp"
#include "core/graph/connectivity/community_pieces.hpp"

namespace lfrgen {

/// Counts a layer's disconnected communities while their subgraphs are made, which is far cheaper
/// than a pass over the finished graph. Only the *doubtful* ones are left to such a pass. The
/// entries are thread-safe.
class Census {
 public:
  /// One community, as its subgraph knows it.
  struct Entry {
    Census* census = nullptr;
    Community community = 0;
    /// Its members that are not among the subgraph's nodes, since they have no edge there.
    Node left_out = 0;

    explicit operator bool() const { return census != nullptr; }
    /// For the final subgraph, of whose nodes so many have no edge.
    void count(Node pieces, Node isolated) const;
    void doubt() const;
  };

  /// `without_subgraph` is of the communities that have no edge. Unless the entries have the
  /// numbers of the ground truth, a doubt about one is a doubt about all.
  Census(Community communities, bool has_true_numbers, Disconnection without_subgraph = {})
      : in_found_(communities),
        doubtful_(communities),
        has_true_numbers_(has_true_numbers),
        without_subgraph_(without_subgraph) {}

  /// For a graph in which other subgraphs may have edges inside a community, and so join its
  /// pieces. Call it before any entry counts.
  void expect_further_edges() { has_further_edges_ = true; }

  /// For a graph whose illegal edges were mended afterwards, by switches at these nodes. Those
  /// edges, and any that stayed, may also have joined pieces.
  void doubt_after_mending(const Bitmap& switched, const Memberships& memberships);

  struct Result {
    /// Among the others.
    Disconnection found;
    std::optional<Bitmap> doubtful{};
  };
  /// Collective. Nothing if all are doubtful.
  std::optional<Result> result(Team& team);

 private:
  std::mutex mutex_;
  Disconnection found_;
  Bitmap in_found_;
  Bitmap doubtful_;
  bool has_true_numbers_;
  bool has_further_edges_ = false;
  Disconnection without_subgraph_;
};

}  // namespace lfrgen
