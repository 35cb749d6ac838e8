#pragma once

#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/reading/graph/graph_reader.hpp"

namespace lfrgen {

/// Reads any table whose rows are edges, whatever its delimiter is.
void parse_edge_list(TextFile& file, const ReadOptions& options, Arcs& arcs);
Fit fit_edge_list(const Preview& preview);

}  // namespace lfrgen
