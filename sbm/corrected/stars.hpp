#pragma once

#include "sbm/corrected/exits.hpp"

namespace lfrgen {

/// A block's *star* is a subgraph with all edges of its nodes. Those that leave the block end at
/// *stand-ins*, which have no edges between them, and about the degrees that the real far ends have
/// towards the block. So a uniform star decides how each node's degree is split, and the blocks can
/// be drawn side by side.
class Stars {
 public:
  /// If blocks have to be connected, each stand-in has one edge. `largest_own` is the
  /// `largest_own_sample`.
  Stars(std::shared_ptr<const BlockPlan> plan, const Connection& connection, Count largest_own,
        Seed seed);

  /// For blocks with these ends and counts, whose degrees are like the `typical` ones.
  static Outline::OfLayer outline(const BlockLaws& laws, const DegreeLaw& law,
                                  const DegreeSequence& typical, const Ports& ports,
                                  const BlockCounts& counts, Count largest_own);

  const BlockPlan& plan() const { return *plan_; }
  /// Stand-ins may join the pieces of a block, so the pipeline does not count those.
  const std::shared_ptr<Census>& census() const { return census_; }
  /// How often this process has found no legal graph for a star.
  Count failures() const { return *failures_; }
  /// Throws BadDraw unless each has a graph, and one with the connection.
  void check() const;

  SubgraphSize size_of(Community block) const { return sizes_[block]; }
  /// Its stand-ins have the ids that follow those of all nodes.
  Subgraph star(Community block) const;
  /// The place of the cell that a block's edge to this stand-in belongs to.
  Index cell_of(Community block, Node stand_in) const;

 private:
  /// The stand-ins of one exit.
  struct Group {
    /// The id that follows its last.
    Node end;
    Index cell;
    Count edges;
    bool are_heads;
  };

  std::span<const Group> groups_of(Community block) const {
    return std::span(groups_).subspan(offsets_[block], offsets_[block + 1] - offsets_[block]);
  }
  DegreeTable degrees_of(Community block) const;

  std::shared_ptr<const BlockPlan> plan_;
  Connection connection_;
  Seed seed_;
  std::shared_ptr<Census> census_;
  std::shared_ptr<std::atomic<Count>> failures_ = std::make_shared<std::atomic<Count>>(0);
  std::shared_ptr<EdgeRules> rules_;
  Buffer<Group> groups_;
  Buffer<Count> offsets_{0};
  std::vector<SubgraphSize> sizes_;
};

}  // namespace lfrgen
