#pragma once

#include "core/formats/text/fields.hpp"
#include "core/formats/text/text_file.hpp"

namespace lfrgen {

/// A setting that is guessed from the file unless the user gives it.
enum class Choice { kAuto, kYes, kNo };

/// Rows of fields in a text file whose delimiter, title and header are found from its first lines.
/// Edge lists, degrees, community sizes and communities are all tables.
class Table {
 public:
  /// `columns` is the number of leading fields that carry the data. The file is left at the first
  /// row.
  Table(TextFile& file, std::size_t columns, Choice header);

  char delimiter() const { return delimiter_; }
  /// The header's names in lower case, if there is one.
  const std::vector<std::string>& header() const { return header_; }
  /// The first rows, without title and header.
  const std::vector<Fields>& first_rows() const { return first_rows_; }
  /// The first header column with one of these names.
  std::optional<std::size_t> column(std::initializer_list<std::string_view> names) const;
  /// 1 if the first column has no name, as the row numbers of pandas and R have; otherwise 0.
  std::size_t first_column() const { return !header_.empty() && header_.front().empty() ? 1 : 0; }

  /// Splits one of the file's lines. Returns false if it is empty or a comment.
  bool parse(std::string_view line, Fields& row) const;
  bool next(Fields& row);

 private:
  std::size_t count_headings(const std::vector<Fields>& rows, Choice header) const;
  bool is_numeric(const Fields& row) const;

  TextFile& file_;
  std::size_t columns_;
  char delimiter_ = kBlanks;
  std::vector<std::string> header_;
  std::vector<Fields> first_rows_;
};

}  // namespace lfrgen
