#pragma once

#include "core/graph/memberships.hpp"
#include "core/storage/context.hpp"
#include "core/support/function_ref.hpp"
#include "lfr/communities/overlapping_nodes.hpp"
#include "model/planted/seating.hpp"

namespace lfrgen {

/// What had to be changed to make a draw realisable.
struct Adjustments {
  bool sizes_refitted = false;
  Count flipped_roundings = 0;
  Count exchanged_members = 0;
  /// Internal edge ends that became external ones.
  Count externalised_ends = 0;

  Adjustments& operator+=(const Adjustments& other) {
    sizes_refitted |= other.sizes_refitted;
    flipped_roundings += other.flipped_roundings;
    exchanged_members += other.exchanged_members;
    externalised_ends += other.externalised_ends;
    return *this;
  }
};

/// Which node is in which community, and how its degree is split. Members lie in *seats*,
/// community after community in decreasing order of size.
class Assignment {
 public:
  /// Splits the degrees, fits `sizes` to them, and places the nodes in decreasing order of internal
  /// degree, each in a uniformly chosen free seat of a community that is large enough.
  Assignment(const Planting& model, const NodeDegrees& degrees, CommunitySizes sizes, Seed seed,
             const Progress& progress);

  Community communities() const { return sizes_.size(); }
  const CommunitySizes& sizes() const { return sizes_; }
  Node seats() const { return offsets_.back(); }
  Node first_seat(Community community) const { return offsets_[community]; }
  Community community_of(Node seat) const;
  /// The seats below this one are in communities that are larger than `internal`.
  Node seats_for(Degree internal) const;

  const Member& member(Node seat) const { return members_[seat]; }
  std::span<const Member> members(Community community) const {
    return {&members_[offsets_[community]], sizes_[community]};
  }
  Degree external(Node node) const { return external_[node]; }
  Count external_ends() const { return external_ends_; }
  /// The external ends that the model asks for.
  Count wanted_external_ends() const { return wanted_external_ends_; }

  /// Tests them on all threads.
  std::vector<Community> communities_where(FunctionRef<bool(Community)> test) const;

  /// The part of a node's `ends` that falls to one of its communities, if all get about the same.
  Degree share_of(Degree ends, Node node, Community community) const;
  bool overlaps(Node node) const { return overlapping_.contains(node); }
  bool has_outliers() const { return overlapping_.has_outliers(); }
  /// It has no seat, and only external edges.
  bool is_outlier(Node node) const { return overlapping_.is_outlier(node); }
  /// How often an overlapping node is in a community; 0 for other nodes.
  std::size_t times_in(Node node, Community community) const;
  void exchange(Node seat, Node other);
  /// Turns `ends` of a member's internal edge ends into external ones; it may be negative.
  void externalise(Node seat, int ends);

  Adjustments& adjustments() { return adjustments_; }
  const Adjustments& adjustments() const { return adjustments_; }
  Buffer<Degree> take_external() { return std::move(external_); }
  Memberships take_memberships();
  /// After the memberships.
  Seating take_seating() { return {std::move(offsets_), std::move(members_)}; }

 private:
  std::span<Community> joined(Node node);
  std::span<const Community> joined(Node node) const {
    return const_cast<Assignment&>(*this).joined(node);
  }
  DegreeSequence sort_members(const Buffer<Degree>& degrees, Degree largest);
  void list_overlaps();

  Node nodes_;
  OverlappingNodes overlapping_;
  Node memberships_;
  CommunitySizes sizes_;
  Buffer<Node> offsets_;
  Buffer<Member> members_;
  Buffer<Degree> external_;
  /// The communities of the overlapping nodes.
  Buffer<Community> joined_;
  Count external_ends_ = 0;
  Count wanted_external_ends_ = 0;
  Adjustments adjustments_;
};

}  // namespace lfrgen
