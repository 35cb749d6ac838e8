#pragma once

#include <functional>

#include "core/formats/format.hpp"
#include "core/formats/reading/graph/declared_kind.hpp"
#include "core/formats/reading/ids/labels.hpp"
#include "core/formats/reading/node_tables/communities.hpp"
#include "core/formats/reading/node_tables/known_nodes.hpp"
#include "core/formats/text/table.hpp"
#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/graph/weights.hpp"

namespace lfrgen {

struct ReadOptions {
  /// From the content and the name, if not given.
  const Format* format = nullptr;
  Choice header = Choice::kAuto;
  Choice names = Choice::kAuto;
  /// The columns of the ends and perhaps of the weights, if the user has named them.
  ColumnNames columns{};
  /// Refuse a file that is not exactly a simple graph of this kind.
  bool strict = false;
  /// Whether a manifest named the file. If it is ambiguous, an earlier release has read it as an
  /// edge list in the documented layout, and the manifest has to give the same bytes.
  bool replays = false;
  /// The attribute of the nodes that has their communities, if those are wanted.
  std::optional<std::string> community_attribute{};
  GraphKind kind = GraphKind::kUndirected;
  /// Refuse a file without weights, and drop none.
  bool keeps_weights = false;
};

/// What was dropped to get a simple graph.
struct Dropped {
  Count loops = 0;
  Count repeats = 0;
  /// Arcs without their reverse, in a file that has others with it or declares them. They stay, as
  /// edges.
  Count one_way_arcs = 0;
  Count weights = 0;

  Figures figures() const {
    return {{"loops", loops},
            {"repeated_edges", repeats},
            {"one_way_arcs", one_way_arcs},
            {"weights", weights}};
  }
};

/// A simple graph from a user.
struct Graph {
  /// The part of the reader's share that `edges` keeps at most.
  static constexpr double kEdgeShare = 0.2;

  GraphKind kind = GraphKind::kUndirected;
  /// With arcs these are the out-degrees, and only then are there in-degrees.
  Buffer<Degree> degrees;
  Buffer<Degree> in_degrees;
  /// Sorted. An edge has its smaller node first.
  std::unique_ptr<EdgeList> edges;
  /// In the same order. Null unless they are kept.
  std::unique_ptr<WordList> weights;
  WeightRange weight_range;
  /// The bytes that both may take in RAM.
  std::size_t edge_share = 0;
  NodeLabels labels;
  /// For a Pajek file with labels, the node of each of its vertices. Empty if their orders agree.
  Buffer<Node> vertices;
  DeclaredKind declared;
  /// From the attribute that the options named.
  std::optional<Communities> communities;
  /// The names of the attributes that were not used.
  std::vector<std::string> other_attributes;
  Dropped dropped;
  /// One sentence on all that was dropped or is doubtful, or nothing.
  std::string warning;
  /// What else its user should know of how it was read.
  std::vector<std::string> notes;

  Node nodes() const { return static_cast<Node>(degrees.size()); }
  KnownNodes known_nodes() const { return {labels, nodes(), declared.numbers_vertices, vertices}; }
  /// The size of the first side, if it is bipartite.
  std::optional<Node> rows() const {
    return kind == GraphKind::kBipartite ? std::optional(labels.rows) : std::nullopt;
  }
  DegreeSequence sequence() const {
    return has_arcs(kind) ? sequence_of(degrees, in_degrees, rows()) : DegreeSequence::of(degrees);
  }
  /// Gives it so many nodes. New ones have no edge.
  void resize(Node size) {
    degrees.resize(size, 0);
    if (has_arcs(kind)) in_degrees.resize(size, 0);
  }
  std::size_t degree_bytes_a_node() const { return (has_arcs(kind) ? 2 : 1) * sizeof(Degree); }
  std::size_t table_memory() const {
    return labels.memory() + sizeof(Node) * vertices.size() +
           (communities ? communities->memory() : 0);
  }
  /// What the edges and tables hold.
  std::size_t held_memory() const {
    const std::size_t of_list = 2 * sizeof(Edge) * edges->size() + 512 * kKiB;
    return std::min(edge_share, (weights ? 2 : 1) * of_list) + table_memory();
  }
};

Graph read_graph(const std::string& path, const ReadOptions& options, Context context,
                 Digest* digest = nullptr);

/// Edges from a caller of the library.
struct IdPairs {
  static IdPairs of_array(std::span<const std::uint64_t> ends,
                          std::span<const Weight> weights = {});

  /// For messages.
  std::string name;
  /// Their bytes, or 0 if that is not known.
  Count size_hint;
  /// Two ids for each of some edges, or nothing at the end.
  std::function<std::span<const std::uint64_t>()> next;
  /// Of all edges, or none.
  std::span<const Weight> weights{};
  /// The ids below this are nodes even if they have no edge.
  Node nodes = 0;
  /// So are these, which in a bipartite graph are of its rows and of its columns.
  std::span<const std::uint64_t> tails{};
  std::span<const std::uint64_t> heads{};
};

Graph graph_from_pairs(const IdPairs& pairs, const ReadOptions& options, Context context);

}  // namespace lfrgen
