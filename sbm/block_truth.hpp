#pragma once

#include "sbm/block_laws.hpp"

namespace lfrgen {

/// Each node's degree, or with arcs its in- and its out-degree.
struct DegreeTable {
  Buffer<Degree> in;
  Buffer<Degree> out{};

  DegreeTable(Node nodes, GraphKind kind) : in(nodes, 0), out(has_arcs(kind) ? nodes : 0, 0) {}
  /// Counts the edges that it is shown from many threads, the faster for `spare` bytes.
  static DegreeTable of_edges(Node nodes, GraphKind kind, std::size_t spare,
                              FunctionRef<void(EdgeVisitor)> visit_edges);
  static std::size_t memory_for(Node nodes, GraphKind kind) {
    return (has_arcs(kind) ? 2 : 1) * sizeof(Degree) * nodes;
  }

  /// The table of an edge's first ends.
  Buffer<Degree>& of_tails() { return out.empty() ? in : out; }
  const Buffer<Degree>& of_tails() const { return out.empty() ? in : out; }
  /// Collective.
  void add_up(Team& team);
  DegreeSequence sequence() const;
  /// It takes the tables.
  RankedNodes rank() &&;
};

/// The blocks and degrees of any block model.
class BlockTruth final : public GroundTruth {
 public:
  /// What the draw knows of the graph.
  struct Record {
    Count external_edges = 0;
    /// Only for equal blocks.
    std::optional<double> signal_to_noise{};
    Figures adjustments{};
    std::vector<std::string> warnings{};
  };

  /// Without `degrees` it counts them in the finished graph.
  BlockTruth(const BlockLaws& laws, std::shared_ptr<const BlockSizes> sizes,
             std::shared_ptr<const DegreeTable> degrees, Record record);

  const std::shared_ptr<const Memberships>& memberships() const { return memberships_; }

  const DegreeSequence& degrees() const override { return sequence_; }
  NodeMap ids() const override;
  NodeColumns columns() const override {
    return {{&kCommunitiesColumn, NodeGroups{*memberships_}}};
  }
  /// Mending does not keep the edges of each pair of blocks.
  void review(EdgeList& edges, Team& team) override;
  /// Also makes sure that the edges connect the blocks, if they have to.
  void survey(EdgeStream& edges, Context work) override;
  Summary summary(const Tally& tally) const override;

 private:
  void require_joined_blocks(EdgeStream& edges, Context work) const;

  GraphKind kind_;
  bool is_connected_;
  std::shared_ptr<const BlockSizes> sizes_;
  std::shared_ptr<const Memberships> memberships_;
  std::shared_ptr<const DegreeTable> degrees_;
  DegreeSequence sequence_;
  Record record_;
};

}  // namespace lfrgen
