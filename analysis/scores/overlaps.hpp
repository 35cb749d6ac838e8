#pragma once

#include "analysis/scores/clustering.hpp"
#include "core/storage/context.hpp"
#include "core/support/function_ref.hpp"

// The sparse table of overlaps, or contingency table, has a row for each true community and a
// column for each found one. A cell counts the nodes that are in both.

namespace lfrgen {

struct Cell {
  Community found;
  Node nodes;
};

/// Visits the row of each true community that has members, in order. A row has its cells that are
/// not 0, by column. It takes one sort, with a word for each node of two partitions.
void for_each_row(const Clustering& truth, const Clustering& found, Context context,
                  FunctionRef<void(Community, std::span<const Cell>)> visit);

/// The least share for that.
std::size_t memory_for_rows(const Clustering& truth, const Clustering& found);

}  // namespace lfrgen
