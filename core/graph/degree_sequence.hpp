#pragma once

#include <memory>
#include <optional>

#include "core/graph/edge.hpp"
#include "core/graph/graph_kind.hpp"
#include "core/graph/sorted_values.hpp"
#include "core/support/figures.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// So many nodes with one out-degree and one in-degree.
struct DegreeClass {
  Degree out;
  Degree in;
  Node count;
};

/// A graph's degrees. Realisation and randomisation call a node by its rank in this order, so nodes
/// of degree 0 come last.
///
/// With arcs the values are the out-degrees, since only tails trade, and equal ones are ordered by
/// decreasing in-degree.
class DegreeSequence : public SortedValues {
 public:
  using SortedValues::SortedValues;
  explicit DegreeSequence(SortedValues degrees) : SortedValues(std::move(degrees)) {}
  /// The sorted form of degrees that are given node by node.
  static DegreeSequence of(std::span<const Degree> degrees) {
    return DegreeSequence(SortedValues::of(degrees));
  }

  /// `classes` are in the order of their ranks. The graph is bipartite if it has `rows`.
  static DegreeSequence of_arcs(std::vector<DegreeClass> classes, std::optional<Node> rows);

  GraphKind kind() const {
    if (!arcs_) return GraphKind::kUndirected;
    return arcs_->rows ? GraphKind::kBipartite : GraphKind::kDirected;
  }
  bool has_arcs() const { return arcs_ != nullptr; }
  /// The size of a bipartite graph's first side. It is 0 for the other kinds.
  Node rows() const { return arcs_ ? arcs_->rows.value_or(0) : 0; }
  GraphShape shape() const { return {nodes(), edges(), kind(), rows()}; }
  // These two are only for arcs. The ranks of the in-degrees are not those of the nodes.
  std::span<const DegreeClass> classes() const { return arcs_->classes; }
  const DegreeSequence& in_degrees() const { return *arcs_->in_degrees; }

  Node nodes() const { return size(); }
  /// The number of nodes that have an edge, or are the tail of an arc.
  Node connected() const {
    return groups().empty() || min() > 0 ? nodes() : nodes() - groups().back().count;
  }
  /// The number of nodes that have no edge and no arc at all.
  Node isolated() const;
  /// The ranks that edges can have. A head need not be a tail.
  Node ranks_in_use() const { return nodes() - isolated(); }
  /// The edge ends that trade.
  Count ends() const { return sum(); }
  Count edges() const { return has_arcs() ? sum() : sum() / 2; }

 private:
  struct OfArcs {
    std::vector<DegreeClass> classes;
    std::unique_ptr<const DegreeSequence> in_degrees;
    std::optional<Node> rows;
  };

  std::shared_ptr<const OfArcs> arcs_;
};

struct RankedNodes {
  DegreeSequence degrees;
  /// The node that has each rank. Equal degrees keep their order.
  Buffer<Node> nodes;
};

/// For degrees that are given node by node. Those above `largest` are only slower.
RankedNodes ranked_nodes(std::span<const Degree> degrees, Degree largest);

/// The same for arcs, in no more memory than the two lists have. `rows` is as for `of_arcs`.
RankedNodes ranked_nodes(Buffer<Degree> out, Buffer<Degree> in, std::optional<Node> rows);
/// The sequence alone.
DegreeSequence sequence_of(std::span<const Degree> out, std::span<const Degree> in,
                           std::optional<Node> rows);

/// Permutes the ids of each class of a graph with arcs uniformly. That keeps the uniform
/// distribution, and turns the induced triangles round that no trade or switch can.
void shuffle_within_classes(const DegreeSequence& degrees, std::span<Node> ids, Seed seed);

/// The numbers of nodes and edges, and the extreme and mean degrees. With arcs these count both
/// ends, and those of each end or side follow.
Figures figures_of(const DegreeSequence& degrees);

/// The inverse of a permutation.
Buffer<Node> inverted(std::span<const Node> permutation);

}  // namespace lfrgen
