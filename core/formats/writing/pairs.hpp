#pragma once

#include "core/formats/writing/graph_writer.hpp"

// For the formats with a line for each edge.

namespace lfrgen {

/// The two ends' numbers, counted from `base`.
std::string_view format_pairs(GraphWriter::Chunk& chunk, char delimiter, Count base);

/// The header, and then the two ends' own ids.
void write_edge_list(GraphWriter& writer, std::string_view header, char delimiter);

/// The size of the two ids of every edge, each with a character after it.
Count bytes_of_pairs(Node nodes, Count edges);

}  // namespace lfrgen
