#pragma once

#include "core/graph/bitmap.hpp"
#include "core/graph/connectivity/union_find.hpp"
#include "core/graph/memberships.hpp"
#include "core/support/figures.hpp"

namespace lfrgen {

/// How far some communities are from being connected.
struct Disconnection {
  /// The communities whose members are not all joined by paths among themselves.
  Count communities = 0;
  /// The members that have no edge inside their community. A node counts in each of its own.
  Count lone_members = 0;

  Disconnection& operator+=(const Disconnection& other) {
    communities += other.communities;
    lone_members += other.lone_members;
    return *this;
  }
  Figures figures(const std::string& prefix = "") const {
    return {{"disconnected_" + prefix + "communities", communities},
            {prefix + "members_without_internal_edge", lone_members}};
  }
};

/// Numbers the *seats* of some nodes, which are their places in their communities, node by node. If
/// no node has several, a seat's number is its node's.
class SeatNumbers {
 public:
  explicit SeatNumbers(const Memberships& memberships);
  /// Without making them.
  static Count count(const Memberships& memberships);

  Index size() const { return firsts_.empty() ? memberships_.nodes() : firsts_.back(); }
  Index first_of(Node node) const { return firsts_.empty() ? node : firsts_[node]; }

  bool has_overlap() const { return !firsts_.empty(); }
  /// If it has.
  void prefetch(Node node) const {
    __builtin_prefetch(&firsts_[node]);
    memberships_.prefetch_list(node);
  }

  /// Calls `visit(community, seat of one, seat of other)` for each community of both nodes.
  template <class Visit>
  void for_shared(Node one, Node other, const Visit& visit) const {
    const std::span<const Community> ours = memberships_.of(one);
    const std::span<const Community> theirs = memberships_.of(other);
    for (Index i = 0, j = 0; i < ours.size() && j < theirs.size();) {
      const Community a = ours[i];
      const Community b = theirs[j];
      if (a == b) visit(a, first_of(one) + i, first_of(other) + j);
      i += a <= b ? 1 : 0;
      j += b <= a ? 1 : 0;
    }
  }

 private:
  const Memberships& memberships_;
  Buffer<Index> firsts_;
};

/// Finds the *pieces* of all communities, which are the components of the subgraphs that they
/// induce, in one pass over the edges. Arcs count as edges.
class CommunityPieces {
 public:
  /// With `only`, it looks at those communities of one copy, which is faster. Both have to outlive
  /// it.
  explicit CommunityPieces(CopiedMemberships memberships, const Bitmap* only = nullptr);
  static std::size_t memory_for(CopiedMemberships memberships);

  /// Thread-safe.
  void see(std::span<const Edge> edges);
  /// Collective, once each process has seen its part of the edges.
  void pool(Team& team) { pieces_.pool(team); }

  Disconnection disconnection();
  /// For one copy: the pieces as communities of their own, which are numbered below `count`.
  Memberships as_communities(Community& count);

 private:
  void see_all(std::span<const Edge> edges);

  CopiedMemberships memberships_;
  const Bitmap* only_;
  /// The members of those.
  Bitmap members_;
  SeatNumbers seats_;
  UnionFind pieces_;
};

}  // namespace lfrgen
