#pragma once

#include "core/formats/text/layout.hpp"
#include "core/support/function_ref.hpp"

namespace lfrgen {

/// Rows of fields in a text file. Edge lists, matrices, degrees and communities are all tables.
class Table : public Layout {
 public:
  /// The file is left at the first row below the headings.
  Table(TextFile& file, std::size_t columns, Choice header,
        std::optional<char> delimiter = std::nullopt);

  /// The column of node ids, if the header names one. Refuses a file that has nothing else.
  std::optional<std::size_t> node_column() const;

  /// Splits one of the file's lines. Returns false if it is empty or a comment.
  bool parse(std::string_view line, Fields& row) const;
  bool next(Fields& row);

  /// For rows of any length: gives `visit` each field that is not empty with its number in the row,
  /// and `end_row` their count.
  void for_each_field(FunctionRef<void(std::string_view, Count)> visit,
                      FunctionRef<void(Count)> end_row);

 private:
  void split(std::string_view text, Fields& row) const;

  TextFile& file_;
};

}  // namespace lfrgen
