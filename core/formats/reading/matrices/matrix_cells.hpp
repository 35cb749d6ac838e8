#pragma once

#include <span>

#include "core/formats/text/fields.hpp"

namespace lfrgen {

/// A cell of a matrix: a number, TRUE or FALSE. An empty one is 0.
std::optional<double> parse_cell(std::string_view text);
/// Also a missing value, which is refused only when it is read.
bool is_cell(std::string_view text);

/// The size of the longest row.
std::size_t widest(std::span<const Fields> rows);

/// Some of the first rows of a file, seen as cells from one field on.
class MatrixCells {
 public:
  MatrixCells(std::span<const Fields> rows, std::size_t first, std::size_t columns);

  std::size_t rows() const { return rows_.size(); }
  std::size_t columns() const { return columns_; }
  double at(std::size_t row, std::size_t column) const;

  /// Whether all are cells, and the rows equally long.
  bool is_valid() const { return valid_; }
  bool is_binary() const { return valid_ && binary_; }
  bool is_square() const { return valid_ && rows() == columns_; }
  bool is_symmetric() const;
  bool has_zero_diagonal() const;
  bool ends_with_row_sums() const;

  double zero_share() const { return zero_share_; }
  std::size_t zeros_in(std::size_t column) const;
  std::size_t values_in(std::size_t column) const;

 private:
  std::span<const Fields> rows_;
  std::size_t first_;
  std::size_t columns_;
  bool valid_ = true;
  bool binary_ = true;
  double zero_share_ = 0;
};

}  // namespace lfrgen
