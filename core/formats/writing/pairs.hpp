#pragma once

#include "core/formats/text/weight_text.hpp"
#include "core/formats/writing/graph_writer.hpp"

// For the formats with a line for each edge.

namespace lfrgen {

/// The two ends' numbers, counted from `base`, and any weight.
std::string_view format_pairs(GraphWriter::Chunk& chunk, char delimiter, Count base);

/// The header, and then the two ends' own ids and any weight.
void write_edge_list(GraphWriter& writer, std::string_view header, char delimiter);

/// The same under the names of its columns.
void write_table(GraphWriter& writer, char delimiter);

/// Takes the first side off each head, for a format in which each side counts on its own.
inline void count_sides_apart(GraphWriter::Chunk& chunk, Node rows) {
  for (Edge& edge : chunk.edges) edge -= rows;
}

/// What a format has to know of an edge beside its ends.
struct EdgeLine {
  Count number;
  std::optional<Weight> weight;

  /// Appends any weight between these texts.
  void append_weight(std::string& text, std::string_view before,
                     std::string_view after = "") const {
    if (!weight) return;
    lfrgen::append_weight(text += before, *weight);
    text += after;
  }
};

/// For formats with more on an edge's line: `append` gets the text, the edge and its EdgeLine.
template <class Append>
void write_each_edge(GraphWriter& writer, const Append& append) {
  writer.write_chunks([&](GraphWriter::Chunk& chunk) -> std::string_view {
    chunk.lines.clear();
    for (std::size_t i = 0; i < chunk.edges.size(); ++i) {
      append(chunk.lines, chunk.edges[i],
             EdgeLine{chunk.offset + i,
                      chunk.weights.empty() ? std::nullopt : std::optional(chunk.weights[i])});
    }
    return chunk.lines;
  });
}

/// The size of the two ids of every edge, each with a character after it.
Count bytes_of_pairs(Node nodes, Count edges);

}  // namespace lfrgen
