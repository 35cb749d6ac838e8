#pragma once

#include "core/formats/writing/graph_writer.hpp"

// For the formats with a line for each edge.

namespace lfrgen {

/// The two ends' numbers, counted from `base`.
std::string_view format_pairs(GraphWriter::Chunk& chunk, char delimiter, Count base);

/// The header, and then the two ends' own ids.
void write_edge_list(GraphWriter& writer, std::string_view header, char delimiter);

/// For formats with more on an edge's line: `append` gets the text, the edge and its number.
template <class Append>
void write_each_edge(GraphWriter& writer, const Append& append) {
  writer.write_chunks([&](GraphWriter::Chunk& chunk) -> std::string_view {
    chunk.lines.clear();
    Count number = chunk.offset;
    for (const Edge edge : chunk.edges) append(chunk.lines, edge, number++);
    return chunk.lines;
  });
}

/// The size of the two ids of every edge, each with a character after it.
Count bytes_of_pairs(Node nodes, Count edges);

}  // namespace lfrgen
