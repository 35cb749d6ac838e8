#pragma once

#include "core/graph/graph_kind.hpp"
#include "core/graph/memberships.hpp"
#include "core/options/inputs.hpp"

namespace lfrgen {

/// A number for the edges from the block of its row to that of its column.
struct Cell {
  Community row;
  Community column;
  double value;

  bool is_inside() const { return row == column; }
};

/// A user's counts or probabilities for the pairs of blocks.
struct BlockMatrix {
  /// For messages: the option, and any file.
  std::string name;
  Community blocks = 0;
  /// Whether it was a list of pairs, which need not show how many blocks there are.
  bool is_list = false;
  /// Those above 0, row by row. For an undirected graph, only those on and above the diagonal.
  Buffer<Cell> cells{};

  /// For messages, such as "blocks 0 and 2 (row 1, column 3)".
  std::string describe(Cell cell, GraphKind kind) const;
};

/// Reads a square table, or a list of `row column value`, from a file or from brackets in the
/// option's own text. `blocks` is their number, if other options tell it. Refuses cells that would
/// not fit `memory`.
BlockMatrix read_block_matrix(const Input& input, GraphKind kind, std::optional<Community> blocks,
                              std::size_t memory);

}  // namespace lfrgen
