#pragma once

#include <unordered_map>

#include "havel_hakimi/erdos_gallai.hpp"
#include "lfr/communities/assignment.hpp"

namespace lfrgen {

/// The small changes that repair an assignment, each tested against `worst_of` before it is made.
/// They share a budget of work, which bounds every search that uses them.
class Moves {
 public:
  /// Failures in a row after which a search moves on.
  static constexpr int kPatience = 400;

  /// Which external degrees a flip may give a node.
  enum class Range { kRounded, kTolerated };

  Moves(Assignment& assignment, const Planting& model, const NodeDegrees& degrees,
        const Progress& progress);

  /// The Erdős–Gallai inequality of a profile that fails by most. In-degrees only have to be below
  /// the community's size.
  ErdosGallai worst_of(std::span<const ValueGroup> groups) const;

  /// The internal edge ends that a profile lacks for the connection of its community. No flip or
  /// exchange raises them.
  Count lack_of(std::span<const ValueGroup> groups) const;
  Count lack(Community community) { return lack_of(profile(community)); }
  /// Whether each community needs an external edge.
  bool needs_exits() const { return needs_exits_; }
  /// If so, no flip or exchange takes the last one from now on.
  void keep_exits() { keeps_exits_ = needs_exits_; }
  /// Whether a member has an external edge, but for the one in the seat `except`.
  bool has_exit(Community community, Node except = kNoNode) const;

  /// Charges one step, and tells whether the budget lasts.
  bool may_go_on();
  /// Adds a new budget, so that one hopeless search does not starve the next.
  void renew_budget();
  /// Tries `move` until `done`, or until it has failed too often in a row.
  bool search(FunctionRef<bool()> done, FunctionRef<bool()> move);

  /// The direction of a flip that brings the overall mixing nearer to its target.
  int owed() const {
    return assignment_.external_ends() < assignment_.wanted_external_ends() ? 1 : -1;
  }
  ErdosGallai worst(Community community);
  bool is_odd(Community community);

  /// Exchanges two members if no node gets a community twice, and the two communities' excess or
  /// their lack falls, or with `if_no_worse` stays.
  bool exchange(Node seat, Node other, bool if_no_worse);

  /// Makes one more (`ends` = 1) or one fewer (-1) of a member's edge ends external, if the node
  /// stays in `range` and the community's excess within `most_excess`, or else does not rise.
  bool flip(Node seat, int ends, Range range, std::optional<Count> most_excess = std::nullopt);
  void undo_flip(Node seat, int ends);

  /// Makes internal edge ends external, whatever that does to the node's mixing.
  void externalise(Node seat, Degree ends);

 private:
  std::vector<ValueGroup> profile(Community community);
  Count excess_of(std::span<const ValueGroup> groups) const { return worst_of(groups).excess(); }
  bool takes_last_exit(Node seat, Node coming) const;
  void shift(Node seat, int ends);
  void keep(Community community, std::vector<ValueGroup> groups);

  Assignment& assignment_;
  const Mixing& mixing_;
  bool is_directed_;
  Connection connection_;
  bool needs_exits_;
  bool keeps_exits_ = false;
  const NodeDegrees& degrees_;
  const Progress& progress_;
  Count work_ = 0;
  Count steps_ = 0;
  Count budget_ = 0;
  /// Profiles of large communities, which would be slow to count again.
  std::unordered_map<Community, std::vector<ValueGroup>> profiles_;
  /// The small community whose `worst` was asked for last. Its repair asks for it at every move.
  std::optional<Community> repaired_;
  std::vector<ValueGroup> of_repaired_;
};

}  // namespace lfrgen
