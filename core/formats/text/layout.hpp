#pragma once

#include "core/formats/text/headings.hpp"
#include "core/formats/text/text_file.hpp"

namespace lfrgen {

/// How a text file is laid out as a table, by its first lines.
class Layout {
 public:
  /// `columns` is the number of leading fields that carry the data, or 0 if every cell counts.
  /// Without a `delimiter` it is guessed.
  Layout(const TextFile::Sample& sample, std::size_t columns, Choice header,
         std::optional<char> delimiter = std::nullopt);

  char delimiter() const { return delimiter_; }
  /// Whether the first line is Excel's `sep=;`.
  bool declares_delimiter() const { return declared_; }

  /// The sample's rows, headings included.
  std::span<const Fields> all_rows() const { return rows_; }
  std::size_t headings() const { return headings_.count; }
  /// The first rows below the headings.
  std::span<const Fields> first_rows() const { return all_rows().subspan(headings()); }

  /// The header's names in lower case, if there is one.
  const std::vector<std::string>& header() const { return header_; }
  /// The first header column with one of these names.
  std::optional<std::size_t> column(std::initializer_list<std::string_view> names) const;
  /// 1 if the first column has no name, as the row numbers of pandas and R have; otherwise 0.
  std::size_t first_column() const { return !header_.empty() && header_.front().empty() ? 1 : 0; }
  /// The columns of an edge's two ends, if the header names them.
  std::optional<std::pair<std::size_t, std::size_t>> named_ends() const {
    return headings_.header ? columns_of_ends(rows_[*headings_.header]) : std::nullopt;
  }

  /// Whether there are columns before or between the first two that have nothing, not even a name.
  bool has_spacers() const { return !spacers_.empty(); }
  /// Takes them out of a row. Returns false if it has something in one, which might be an end.
  bool remove_spacers(Fields& row) const;

 private:
  void find_spacers();

  char delimiter_ = kBlanks;
  bool declared_ = false;
  std::vector<Fields> rows_;
  /// From right to left.
  std::vector<std::size_t> spacers_;
  Headings headings_;
  std::vector<std::string> header_;
};

}  // namespace lfrgen
