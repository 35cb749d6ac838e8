#pragma once

#include "core/formats/reading/graph/graph_reader.hpp"

namespace lfrgen {

/// Where the names and the cells of a matrix are, by its first rows.
struct MatrixShape {
  /// `rows` are not empty. `--header` and `--ids` settle whether columns and rows have names.
  MatrixShape(std::span<const Fields> rows, const ReadOptions& options);

  /// Titles may stand above the header, and units below it.
  std::size_t header_row = 0;
  std::size_t first_row = 0;
  bool column_names = false;
  bool row_names = false;
  /// The field of the header that names the first column. R leaves out the corner above row names.
  std::size_t first_name = 0;
  std::size_t columns = 0;

  std::size_t first_cell() const { return row_names ? 1 : 0; }
};

/// Whether the names count up from 0 or 1, perhaps after one letter, as programs make them up.
bool are_serial(std::size_t count, FunctionRef<std::string_view(std::size_t)> name);

}  // namespace lfrgen
