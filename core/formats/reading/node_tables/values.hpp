#pragma once

#include "core/formats/files/input_file.hpp"
#include "core/formats/reading/node_tables/known_nodes.hpp"

namespace lfrgen {

/// Degrees or community sizes, which messages call `what`: one a line, all in one line, or as the
/// rows `id value` with the ids 0, 1, ... or 1, 2, ... in any order. A header may name the column.
Buffer<Degree> read_values(InputFile file, std::string_view what);

/// The same for a share from 0 to 1 for each node.
Buffer<double> read_shares(InputFile file, std::optional<KnownNodes> nodes);

}  // namespace lfrgen
