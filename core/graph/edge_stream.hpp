#pragma once

#include "core/graph/edge.hpp"
#include "core/graph/graph_kind.hpp"
#include "core/storage/sorter.hpp"
#include "core/storage/word_list.hpp"

namespace lfrgen {

/// What the stages hand to each other.
using EdgeStream = WordStream;
using EdgeVisitor = WordVisitor;
using EdgeCollector = WordCollector;
using EdgeList = WordList;

/// A node for each node, shared by the streams that use it.
using NodeMap = std::shared_ptr<const Buffer<Node>>;

/// The lazy stream of the edges in which each node `v` has become `(*ids)[v]`.
EdgeStream relabelled(EdgeStream edges, NodeMap ids, GraphKind kind);
/// The same in place.
void relabel(std::span<Edge> edges, std::span<const Node> ids, GraphKind kind);

/// Counts each edge at both its ends. The two tables may be one. It is fastest for sorted edges.
void add_to_degrees(std::span<const Edge> edges, std::span<Degree> of_first,
                    std::span<Degree> of_second);

/// A sorter for about `edges` edges whose first nodes are below `nodes`. The kind only tunes it.
std::unique_ptr<Sorter> edge_sorter(Node nodes, Count edges, Context context,
                                    GraphKind kind = GraphKind::kUndirected);

/// Pushes each edge as it is, and reversed. Thread-safe.
void push_both_directions(std::span<const Edge> edges, Sorter& sorter);

/// Takes all the edges now, and returns them in order. Those of a team are ready to be dealt.
EdgeStream sorted_edges(EdgeStream edges, Node nodes, Context context,
                        GraphKind kind = GraphKind::kUndirected);

/// The same with each edge as two arcs, one in each direction.
EdgeStream sorted_both_ways(EdgeStream edges, Node nodes, Context context);

}  // namespace lfrgen
