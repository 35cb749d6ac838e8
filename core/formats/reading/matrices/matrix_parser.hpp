#pragma once

#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/reading/graph/graph_reader.hpp"

namespace lfrgen {

/// Reads a table of numbers, in which each that is not 0 is an edge. Its rows and columns are two
/// sides, or the same nodes: unless `two_sides` or the options say which, its names and its cells
/// do.
void parse_matrix(TextFile& file, const ReadOptions& options, Arcs& arcs, bool two_sides);

}  // namespace lfrgen
