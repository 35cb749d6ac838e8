#pragma once

#include "core/formats/writing/graph_writer.hpp"

namespace lfrgen {

/// A table of 0 and 1, or of weights, with a row for each tail and a column for each head. Rows and
/// columns have their ids in front and above, unless those are only their places.
void write_cells(GraphWriter& writer, char delimiter);

}  // namespace lfrgen
