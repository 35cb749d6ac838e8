#include "core/formats/reading/matrix_shape.hpp"

#include <set>

#include "core/formats/reading/detection.hpp"

namespace lfrgen {
namespace {

using Rows = std::span<const Fields>;

/// A missing value is refused when it is read.
bool is_cell(std::string_view text) { return parse_cell(text) || is_missing(text); }

std::size_t widest(Rows rows) {
  std::size_t width = 0;
  for (const Fields& row : rows) width = std::max(width, row.size());
  return width;
}

/// The cells of some rows, from one field on.
class Cells {
 public:
  Cells(Rows rows, std::size_t first, std::size_t columns)
      : rows_(rows), first_(first), columns_(columns) {
    std::size_t zeros = 0;
    for (const Fields& row : rows) {
      valid &=
          row.size() <= first + columns && (row.cells() >= first + columns || &row == &rows.back());
      for (std::size_t i = first; i < row.size() && valid; ++i) {
        valid &= is_cell(row[i]);
        const double value = parse_cell(row[i]).value_or(0);
        binary &= value == 0 || value == 1;
        zeros += value == 0 ? 1 : 0;
      }
      zeros += first + columns - std::min(row.size(), first + columns);
    }
    binary &= valid;
    zero_share = static_cast<double>(zeros) /
                 static_cast<double>(std::max<std::size_t>(rows.size() * columns, 1));
  }

  double at(std::size_t row, std::size_t column) const {
    return parse_cell(rows_[row][first_ + column]).value_or(0);
  }
  bool is_square() const { return valid && rows_.size() == columns_; }

  bool has_zero_diagonal() const {
    for (std::size_t i = 0; i < std::min(rows_.size(), columns_); ++i) {
      if (at(i, i) != 0) return false;
    }
    return true;
  }

  bool is_symmetric() const {
    for (std::size_t i = 0; i < rows_.size() && is_square(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (at(i, j) != at(j, i)) return false;
      }
    }
    return is_square();
  }

  std::size_t zeros_in(std::size_t column) const {
    std::size_t zeros = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) zeros += at(row, column) == 0 ? 1 : 0;
    return zeros;
  }

  bool valid = true;
  bool binary = true;
  double zero_share = 0;

 private:
  Rows rows_;
  std::size_t first_;
  std::size_t columns_;
};

bool has_column_names(Rows rows) {
  const Fields& top = rows.front();
  const Rows below = rows.subspan(1);
  if (top.size() > 1 && !std::all_of(top.begin() + 1, top.end(), is_cell)) return true;
  if (below.empty()) return false;
  const auto numbered = [](const Fields& row) { return is_cell(row[0]); };
  const auto filled = [](const Fields& row) { return !row[0].empty(); };
  if (!is_cell(top[0]) && std::all_of(below.begin(), below.end(), numbered)) return true;
  if (top[0].empty() && std::all_of(below.begin(), below.end(), filled)) return true;
  if (below.size() > 1 && top.cells() + 1 == below[0].size() && top.cells() + 1 == below[1].size())
    return true;
  // Numbers that count up are names, unless they belong to a small symmetric matrix.
  const std::size_t corner = is_cell(top[0]) ? 0 : 1;
  const std::size_t names = top.size() - corner;
  const bool serial =
      names >= 3 && are_serial(names, [&](std::size_t i) { return top[corner + i]; });
  if (!serial || Cells(rows, corner, names).is_symmetric()) return false;
  return names >= 5 || below.size() == names || Cells(below, corner, names).binary;
}

bool has_row_names(const Fields* header, Rows body) {
  std::set<std::string_view> firsts;
  for (const Fields& row : body) {
    if (!is_cell(row[0])) return true;
    firsts.insert(row[0]);
  }
  const std::size_t width = widest(body);
  if (header != nullptr && ((*header)[0].empty() || header->size() + 1 == width)) return true;
  if (firsts.size() < body.size() || body.size() < 3 || width < 3 ||
      Cells(body, 0, width).is_symmetric())
    return false;
  const Cells rest(body, 1, width - 1);
  return rest.binary || (body.size() >= 5 && rest.zero_share >= 0.2) ||
         (header != nullptr && rest.is_square() && body[0][0] == (*header)[1]);
}

bool names_agree(const MatrixShape& shape, const Fields& header, Rows body) {
  if (!shape.column_names || !shape.row_names) return false;
  std::set<std::string_view> unused(
      header.begin() + static_cast<std::ptrdiff_t>(std::min(shape.first_name, header.size())),
      header.end());
  return std::all_of(body.begin(), body.end(),
                     [&](const Fields& row) { return unused.erase(row[0]) > 0; });
}

/// The share of the rows whose first two fields would be a loop or a repeated edge.
double share_of_waste(Rows rows) {
  std::set<std::pair<std::string_view, std::string_view>> edges;
  for (const Fields& row : rows) {
    if (row[0] != row[1]) edges.emplace(row[0], row[1]);
  }
  return 1 - static_cast<double>(edges.size()) / static_cast<double>(rows.size());
}

bool are_distinct_names(Rows rows) {
  std::set<std::string_view> names;
  return std::all_of(rows.begin(), rows.end(), [&](const Fields& row) {
    return !is_cell(row[0]) && names.insert(row[0]).second;
  });
}

}  // namespace

std::optional<double> parse_cell(std::string_view text) {
  if (text.size() <= 1) {
    if (text.empty() || is_digit(text[0])) return text.empty() ? 0 : text[0] - '0';
    return std::nullopt;
  }
  if (text == "TRUE" || text == "True" || text == "true") return 1;
  if (text == "FALSE" || text == "False" || text == "false") return 0;
  return parse_decimal(text);
}

bool are_serial(std::size_t count, FunctionRef<std::string_view(std::size_t)> name) {
  const auto number = [&](std::size_t i) {
    const std::string_view text = name(i);
    return parse_plain(text.substr(text.starts_with('V') || text.starts_with('X') ? 1 : 0));
  };
  const Count first = count > 0 ? number(0).value_or(2) : 2;
  for (std::size_t i = 0; i < count && first <= 1; ++i) {
    if (number(i) != first + i) return false;
  }
  return first <= 1;
}

MatrixShape::MatrixShape(Rows rows, const ReadOptions& options) {
  const auto is_title = [&](const Fields& row) { return row.size() == 1 && !is_cell(row[0]); };
  while (titles + 2 < rows.size() && is_title(rows[titles]) && rows.back().size() > 1) ++titles;
  rows = rows.subspan(titles);
  column_names =
      options.header == Choice::kAuto ? has_column_names(rows) : options.header == Choice::kYes;
  const Fields* const header = column_names ? &rows.front() : nullptr;
  const Rows body = rows.subspan(column_names ? 1 : 0);
  row_names =
      options.names == Choice::kAuto ? has_row_names(header, body) : options.names == Choice::kYes;
  columns = std::max(widest(body), first_cell()) - first_cell();
  if (header == nullptr) return;
  const bool no_corner = !(*header)[0].empty() && header->size() == columns;
  first_name = row_names && !no_corner ? 1 : 0;
  columns = header->size() - first_name;
}

// The first two columns of an edge list have many different ids. Those of a matrix have a few small
// values, and mostly 0.
Fit fit_matrix(const Preview& preview) {
  const auto as_edges = preview.layout.all_rows();
  if (widest(as_edges) < 3) return Fit::kNo;
  const Layout layout(preview.sample, 0, Choice::kNo);
  if (layout.all_rows().empty()) return Fit::kNo;
  const MatrixShape shape(layout.all_rows(), preview.options);
  const Rows body = layout.all_rows().subspan(shape.first_row());
  const std::size_t width = shape.columns;
  const Cells cells(body, shape.first_cell(), width);
  if (body.empty() || width < 2 || !cells.valid) return Fit::kNo;
  if (body.size() == 1) return width >= 8 ? Fit::kPlausible : Fit::kNo;

  const Fields& header = layout.all_rows()[shape.titles];
  const bool named = shape.row_names && are_distinct_names(body);
  const bool agree = names_agree(shape, header, body);
  const bool as_pandas_saves = named && shape.column_names && header[0].empty();
  if (as_pandas_saves || (agree && (named || width >= 5))) return Fit::kCertain;
  const auto is_mixed = [&](std::size_t column) {
    return cells.zeros_in(column) % body.size() != 0;
  };
  if (cells.binary && body.size() + width >= 6) {
    // A star or a tree of weight 1, with each leaf in a row of its own.
    const bool like_edges =
        shape.row_names && (width == 2 || (!named && !shape.column_names && width < 5));
    if (!like_edges) return Fit::kCertain;
    return is_mixed(0) && is_mixed(1) ? Fit::kPlausible : Fit::kNo;
  }
  if (width < 3) return Fit::kNo;
  const bool hollow = cells.is_square() && cells.has_zero_diagonal();
  if (cells.is_symmetric() && (width >= 4 || (hollow && (shape.row_names || shape.column_names))))
    return Fit::kCertain;
  const std::size_t many = std::max<std::size_t>(2, body.size() / 10);
  const bool sparse = cells.zero_share >= 0.3;
  if (width >= 5 && sparse && cells.zeros_in(0) >= many && cells.zeros_in(1) >= many)
    return Fit::kCertain;
  const bool wasteful = !shape.row_names && share_of_waste(body) >= 0.2 &&
                        std::max(cells.zeros_in(0), cells.zeros_in(1)) >= many;
  const bool plausible = hollow || (cells.is_square() && width >= 5) || width >= 50 ||
                         (sparse && (width >= 12 || wasteful)) || (named && cells.zero_share > 0);
  return plausible ? Fit::kPlausible : Fit::kNo;
}

}  // namespace lfrgen
