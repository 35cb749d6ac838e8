#pragma once

#include "core/graph/memberships.hpp"

namespace lfrgen {

/// What becomes of a node that is in no community, before two clusterings are compared.
enum class Unassigned {
  /// Each gets a community of its own.
  kSingletons,
  /// All get one further community.
  kTogether,
  /// It is taken out of both clusterings.
  kDrop,
  /// It stays in none, which only the scores for covers allow.
  kKeep,
};

/// A ground truth, or what an algorithm has found: a partition or a cover.
class Clustering {
 public:
  /// The communities are numbered below `communities`, and some may be empty.
  Clustering(Memberships memberships, Community communities);

  const Memberships& memberships() const { return memberships_; }
  Node nodes() const { return memberships_.nodes(); }
  /// By community, the empty ones too.
  std::span<const Node> sizes() const { return sizes_; }
  /// The communities that have members.
  Community communities() const;
  /// The nodes that are in no community, and those in several.
  Node unassigned() const { return unassigned_; }
  Node overlapping() const { return overlapping_; }
  bool is_partition() const { return unassigned_ == 0 && overlapping_ == 0; }
  std::size_t memory() const { return memberships_.memory() + sizeof(Node) * sizes_.size(); }

  /// Gives the unassigned nodes communities, under the conventions that do so.
  void assign_rest(Unassigned convention);
  /// Takes the nodes that are unassigned in any of them out of all.
  static void drop_unassigned(std::span<Clustering* const> clusterings);

 private:
  void count();

  Memberships memberships_;
  Buffer<Node> sizes_;
  Node unassigned_ = 0;
  Node overlapping_ = 0;
};

/// What the nodes of `found` seem to be above those of `truth`: 1 or -1, or else 0. Such a shift
/// shows by no unknown id if `found` also lacks the last or the first node.
int likely_shift(const Clustering& truth, const Clustering& found);

}  // namespace lfrgen
