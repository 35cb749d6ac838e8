#pragma once

#include "core/formats/files/output_file.hpp"
#include "core/formats/format.hpp"
#include "core/formats/reading/labels.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/graph/memberships.hpp"
#include "core/storage/context.hpp"

namespace lfrgen {

/// A finished graph on its way out.
struct SortedGraph {
  Node nodes;
  Count edges;
  EdgeStream& source;
  const NodeLabels& labels;
};

/// Formats and compresses on all threads, and writes in order. Progress is counted in edges.
void write_graph(const SortedGraph& graph, FileType type, OutputFile& file, Context context);

/// The least share that `write_graph` needs.
std::size_t writer_memory(FileType type, Count edges);
/// Whether the format lists both directions, which takes a sorter and profits from more memory.
bool lists_both_directions(Format format);
bool holds_isolated_nodes(Format format);
/// About how large the file will be before compression.
Count expected_bytes(Format format, Node nodes, Count edges);

/// Whether a file of this format cannot show the nodes' own ids.
bool needs_id_map(Format format, const NodeLabels& labels, Node nodes);
/// One line for each node: its id in a file of this format, and its own.
void write_id_map(Format format, const NodeLabels& labels, Node nodes, OutputFile& file);

/// One line for each node: `node community...` from 0, or as the original generator writes it.
void write_communities(const Memberships& memberships, bool as_original, OutputFile& file,
                       Progress& progress);

}  // namespace lfrgen
