#include "core/formats/reading/matrices/matrix_shape.hpp"

#include <set>

#include "core/formats/reading/matrices/matrix_cells.hpp"

namespace lfrgen {
namespace {

using Rows = std::span<const Fields>;

/// The row that is the header if any is, and the row after all headings. Of several rows of words,
/// the header has most different ones.
std::pair<std::size_t, std::size_t> find_top(Rows rows) {
  std::size_t top = 0;
  while (top + 2 < rows.size() && rows[top].size() == 1 && !is_cell(rows[top][0]) &&
         rows.back().size() > 1)
    ++top;
  const auto has_only_words = [](const Fields& row) {
    return row.size() > 1 && std::all_of(row.begin() + 1, row.end(), [](const std::string& field) {
             return field.empty() || !is_cell(field);
           });
  };
  const auto words = [](const Fields& row) {
    return std::set<std::string_view>(row.begin(), row.end()).size();
  };
  std::size_t next = top;
  for (; next < std::min(kMostHeadings, rows.size() - 1) && has_only_words(rows[next]); ++next) {
    if (words(rows[next]) >= words(rows[top])) top = next;
  }
  return {top, std::max(next, top + 1)};
}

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
  if (!serial || MatrixCells(rows, corner, names).is_symmetric()) return false;
  return names >= 5 || below.size() == names || MatrixCells(below, corner, names).is_binary();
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
      MatrixCells(body, 0, width).is_symmetric())
    return false;
  const MatrixCells rest(body, 1, width - 1);
  const bool counts_up = are_serial(body.size(), [&](std::size_t i) { return body[i][0]; });
  return rest.is_binary() || (header != nullptr && counts_up) ||
         (body.size() >= 5 && rest.zero_share() >= 0.2) ||
         (header != nullptr && rest.is_square() && body[0][0] == (*header)[1]);
}

}  // namespace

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
  const auto [top, next] = find_top(rows);
  column_names = options.header == Choice::kAuto
                     ? next > top + 1 || has_column_names(rows.subspan(top))
                     : options.header == Choice::kYes;
  header_row = top;
  first_row = column_names ? next : top;
  const Fields* const header = column_names ? &rows[top] : nullptr;
  const Rows body = rows.subspan(first_row);
  row_names =
      options.names == Choice::kAuto ? has_row_names(header, body) : options.names == Choice::kYes;
  columns = std::max(widest(body), first_cell()) - first_cell();
  if (header == nullptr) return;
  const bool no_corner = !(*header)[0].empty() && header->size() == columns;
  first_name = row_names && !no_corner ? 1 : 0;
  columns = header->size() - first_name;
}

}  // namespace lfrgen
