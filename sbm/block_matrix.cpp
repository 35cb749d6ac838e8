#include "sbm/block_matrix.hpp"

#include <set>

#include "core/formats/reading/matrices/matrix_cells.hpp"
#include "core/formats/reading/matrices/matrix_shape.hpp"
#include "core/formats/text/headings.hpp"
#include "core/formats/text/table.hpp"
#include "core/graph/weights.hpp"

namespace lfrgen {
namespace {

using Rows = std::span<const Fields>;

/// The rows of a table, wherever they come from.
struct RowSource {
  /// The first of them, or all.
  Rows top;
  std::function<bool(Fields&)> next;
  /// The line that was read last, or 0.
  std::function<Count()> line;
  /// The first line of a Matrix Market file, in lower case.
  std::string banner{};
  /// Whether it is a list only if its headings say so, as in brackets.
  bool is_square_unless_headed = false;
};

/// `[[1, 2], [2, 1]]`, as JSON, Python and NumPy print it.
std::vector<Fields> rows_in_brackets(std::string_view text, const std::string& name) {
  std::vector<Fields> rows;
  std::vector<std::string> cells;
  int depth = 0;
  for (std::size_t at = 0; (at = text.find_first_not_of(", \t\r\n", at)) < text.size();) {
    const std::size_t end = std::min(text.find_first_of("[], \t\r\n", at), text.size());
    if (end > at) {
      if (depth != 2) break;
      cells.emplace_back(text.substr(at, end - at));
    } else if ((depth += text[at] == '[' ? 1 : -1) == 1 && text[at] == ']') {
      if (cells.empty()) break;
      rows.emplace_back(std::exchange(cells, {}));
    }
    at = std::max(end, at + 1);
    if (depth == 0 && trimmed(text.substr(at)).empty()) return rows;
    if (depth <= 0 || depth > 2) break;
  }
  refuse("{} is no list of rows in brackets, such as [[9, 1], [1, 9]]", name);
}

bool is_before(Cell a, Cell b) { return make_word(a.row, a.column) < make_word(b.row, b.column); }
bool is_same_pair(Cell a, Cell b) { return a.row == b.row && a.column == b.column; }

bool has_only_numbers(const Fields& row) {
  return std::all_of(row.begin(), row.end(),
                     [](const std::string& field) { return is_number(field); });
}

bool counts_up(const Fields& row) {
  return are_serial(row.size(), [&](std::size_t i) { return row[i]; });
}

class MatrixReader {
 public:
  MatrixReader(std::string name, GraphKind kind, std::optional<Community> blocks,
               std::size_t memory)
      : matrix_{std::move(name)}, kind_(kind), blocks_(blocks), memory_(memory) {}

  BlockMatrix read(RowSource source) {
    source_ = std::move(source);
    if (source_.top.empty()) refuse("{} is empty. Write a row for each block", matrix_.name);
    if (!source_.banner.empty()) {
      read_matrix_market();
    } else if (const std::optional<ListLayout> layout = list_layout()) {
      read_list(*layout);
      number_from_zero();
      if (!layout->has_header && !blocks_) require_every_block();
    } else {
      read_square();
    }
    order_cells();
    return std::move(matrix_);
  }

 private:
  struct ListLayout {
    bool has_header = false;
    std::array<std::size_t, 3> columns{0, 1, 2};
    std::size_t width = 3;
  };

  template <class... Args>
  [[noreturn]] void reject(fmt::format_string<Args...> text, Args&&... args) const {
    const Count line = source_.line();
    refuse("{}{}: {}", matrix_.name, line > 0 ? fmt::format(", line {}", line) : "",
           fmt::format(text, std::forward<Args>(args)...));
  }

  std::optional<ListLayout> list_layout() const {
    const Fields& header = source_.top.front();
    const std::size_t first = header[0].empty() ? 1 : 0;
    if (const auto ends = columns_of_ends(header); ends && header.size() == first + 3) {
      const auto [from, to] = *ends;
      // R writes no heading above the numbers of the rows.
      const std::size_t shift = source_.top.back().size() == header.size() + 1 ? 1 : 0;
      return ListLayout{true,
                        {from + shift, to + shift, 3 * first + 3 - from - to + shift},
                        header.size() + shift};
    }
    if (source_.is_square_unless_headed) return std::nullopt;
    const bool has_header =
        header.size() == 3 && first == 0 && !is_number(header[1]) && !is_number(header[2]);
    const Rows body = source_.top.subspan(has_header ? 1 : 0);
    const auto is_pair = [](const Fields& row) {
      return row.size() == 3 && parse_whole(row[0]) && parse_whole(row[1]);
    };
    // Pandas heads the columns with their numbers.
    const bool may_be_square = body.size() == 3 || (body.size() == 4 && counts_up(header));
    if (body.empty() || !is_pair(body.front()) ||
        (may_be_square && !is_list_of_three(body.last(3))))
      return std::nullopt;
    return ListLayout{has_header};
  }

  /// Three rows of three numbers may be either. A list is hardly ever symmetric.
  bool is_list_of_three(Rows rows) const {
    std::set<Edge> pairs;
    for (const Fields& row : rows) {
      const Count from = parse_whole(row[0]).value_or(kNoEdge);
      const Count to = parse_whole(row[1]).value_or(kNoEdge);
      if (std::max(from, to) > blocks_.value_or(3) || parse_cell(row[2]).value_or(0) == 0)
        return false;
      pairs.insert(make_arc(static_cast<Node>(from), static_cast<Node>(to)));
    }
    if (pairs.size() < 3 || MatrixCells(rows, 0, 3).is_symmetric()) return false;
    if (blocks_.value_or(3) != 3) return true;
    refuse(
        "{} is ambiguous: its rows may be a matrix, or pairs of blocks with their "
        "values. Put the line 'from to value' above a list, or names in front of a matrix's rows",
        matrix_.name);
  }

  void add(Count row, Count column, std::string_view text) {
    const std::optional<double> value = parse_cell(text);
    if (!value || *value < 0 || !std::isfinite(*value))
      reject("the cell {} is not a number of 0 or more. Write 0 where there is no edge",
             excerpt(text));
    if (*value == 0 && !matrix_.is_list) return;
    if (3 * sizeof(Cell) * matrix_.cells.size() > memory_)
      reject("the cells above 0 are too many for the memory budget. Raise --memory");
    matrix_.cells.push_back({static_cast<Community>(row), static_cast<Community>(column), *value});
  }

  Count block_in(std::string_view text) const {
    const std::optional<Count> block = parse_whole(text);
    if (!block || *block > kMaxNodes)
      reject("{} is not the number of a block, as a list of pairs needs it", excerpt(text));
    return *block;
  }

  void read_list(const ListLayout& layout) {
    matrix_.is_list = true;
    Fields row;
    if (layout.has_header) source_.next(row);
    while (source_.next(row)) {
      if (row.size() != layout.width)
        reject("expected two blocks and their value, but found {} fields", row.size());
      const auto [from, to, value] = layout.columns;
      add(block_in(row[from]), block_in(row[to]), row[value]);
    }
  }

  /// The lowest and the highest block that a list names.
  std::pair<Community, Community> range_of_list() const {
    if (matrix_.cells.empty()) refuse("{} lists no pair of blocks", matrix_.name);
    std::pair<Community, Community> range{kNoNode, 0};
    for (const Cell cell : matrix_.cells)
      range = {std::min({range.first, cell.row, cell.column}),
               std::max({range.second, cell.row, cell.column})};
    return range;
  }

  void count_from_one() {
    for (Cell& cell : matrix_.cells) cell = {cell.row - 1, cell.column - 1, cell.value};
  }

  void number_from_zero() {
    const auto [lowest, highest] = range_of_list();
    if (lowest > 0 && !blocks_) {
      refuse(
          "{} has no block 0, so it may count from 0 or from 1. Give the number of blocks with "
          "--block-count",
          matrix_.name);
    }
    matrix_.blocks = blocks_.value_or(highest + 1);
    if (lowest > 0 && highest < matrix_.blocks) {
      refuse(
          "{0} has neither a block 0 nor a block {1}, so it may count from 0 or from 1. Add the "
          "line '0 0 0' or '{1} {1} 0'",
          matrix_.name, matrix_.blocks);
    }
    if (lowest > 0 && highest == matrix_.blocks) return count_from_one();
    if (highest >= matrix_.blocks) {
      refuse("{} has a block {}, but the {} blocks are numbered from 0 to {}", matrix_.name,
             highest, matrix_.blocks, matrix_.blocks - 1);
    }
  }

  /// Other tables of three columns look like a list too, but like one with gaps.
  void require_every_block() const {
    std::vector<bool> is_named(std::min<Count>(matrix_.blocks, 2 * matrix_.cells.size() + 1));
    for (const Cell cell : matrix_.cells) {
      for (const Community block : {cell.row, cell.column}) {
        if (block < is_named.size()) is_named[block] = true;
      }
    }
    const auto gap = std::find(is_named.begin(), is_named.end(), false);
    if (gap == is_named.end()) return;
    refuse(
        "{} is ambiguous: it is no square table, and as a list of pairs it lacks block {}. Put the "
        "line 'from to value' above a list",
        matrix_.name, gap - is_named.begin());
  }

  void read_matrix_market() {
    const auto says = [&](std::string_view word) {
      return source_.banner.find(word) != std::string::npos;
    };
    Fields sizes;
    source_.next(sizes);
    if (!says("coordinate") || sizes.size() != 3 || sizes[0] != sizes[1])
      reject("a Matrix Market file has to be square and in the coordinate format");
    matrix_.blocks = static_cast<Community>(block_in(sizes[0]));
    read_list({});
    if (const auto [lowest, highest] = range_of_list(); lowest == 0 || highest > matrix_.blocks)
      refuse("{} has a cell outside its rows from 1 to {}", matrix_.name, matrix_.blocks);
    if (parse_whole(sizes[2]) != matrix_.cells.size()) {
      refuse("{} announces {} cells, and has {}. Is it truncated?", matrix_.name, excerpt(sizes[2]),
             matrix_.cells.size());
    }
    count_from_one();
    matrix_.is_list = false;
    for (std::size_t i = matrix_.cells.size(); says(" symmetric") && i-- > 0;) {
      if (const Cell cell = matrix_.cells[i]; !cell.is_inside())
        matrix_.cells.push_back({cell.column, cell.row, cell.value});
    }
  }

  /// Numbers are names only where the shape leaves no doubt.
  MatrixShape shape_of_square() const {
    const Rows top = source_.top;
    ReadOptions options;
    if (has_only_numbers(top.front()) && top.front().size() == top.back().size()) {
      const bool has_row_more = top.size() == top.front().size() + 1;
      options.header = has_row_more && counts_up(top.front()) ? Choice::kYes : Choice::kNo;
      options.names = Choice::kNo;
    }
    return {top, options};
  }

  void read_square() {
    const MatrixShape shape = shape_of_square();
    Fields row;
    for (std::size_t i = 0; i < shape.first_row; ++i) source_.next(row);
    const Fields& header = source_.top[shape.header_row];
    const std::set<std::string_view> names(
        header.begin() + static_cast<std::ptrdiff_t>(shape.first_name), header.end());
    for (Community& rows = matrix_.blocks; source_.next(row); ++rows) {
      if (const std::size_t width = shape.first_cell() + shape.columns;
          row.size() > width || row.cells() < width)
        reject("the row has {} fields, and the matrix {}", std::max(row.size(), row.cells()),
               width);
      if (shape.column_names && shape.row_names && row[0] != header[shape.first_name + rows] &&
          names.contains(row[0]) && !is_number(row[0]))
        reject("the row {} is not in the place of its column. Give both one order",
               excerpt(row[0]));
      for (std::size_t column = 0; column < shape.columns; ++column)
        add(rows, column, row[shape.first_cell() + column]);
    }
    if (matrix_.blocks == shape.columns) return;
    refuse(
        "{} has {} rows of {} cells. It needs a row and a column for each block, or the lines "
        "'from to value'",
        matrix_.name, matrix_.blocks, shape.columns);
  }

  void order_cells() {
    Buffer<Cell>& cells = matrix_.cells;
    std::sort(cells.begin(), cells.end(), is_before);
    if (const auto twice = std::adjacent_find(cells.begin(), cells.end(), is_same_pair);
        twice != cells.end())
      refuse("{} lists {} twice. Remove one", matrix_.name, matrix_.describe(*twice, kind_));
    if (!has_arcs(kind_)) fold();
    std::erase_if(cells, [](Cell cell) { return cell.value == 0; });
    cells.shrink_to_fit();
  }

  /// A list may name a pair in either order, or in both.
  void fold() {
    Buffer<Cell>& cells = matrix_.cells;
    for (const Cell cell : cells) {
      const Cell mirror{cell.column, cell.row, 0};
      const auto found = std::lower_bound(cells.begin(), cells.end(), mirror, is_before);
      const bool is_there = found != cells.end() && is_same_pair(*found, mirror);
      if (is_there ? agree_but_for_rounding(found->value, cell.value) : matrix_.is_list) continue;
      refuse(
          "{} is not symmetric: {} have {}, but {} the other way round. Make both the same, or "
          "add --directed",
          matrix_.name, matrix_.describe(cell, kind_), cell.value, is_there ? found->value : 0);
    }
    for (Cell& cell : cells)
      cell = {std::min(cell.row, cell.column), std::max(cell.row, cell.column), cell.value};
    std::stable_sort(cells.begin(), cells.end(), is_before);
    cells.erase(std::unique(cells.begin(), cells.end(), is_same_pair), cells.end());
  }

  BlockMatrix matrix_;
  GraphKind kind_;
  std::optional<Community> blocks_;
  std::size_t memory_;
  RowSource source_{};
};

BlockMatrix read_brackets(std::string_view text, MatrixReader& reader, const std::string& name) {
  const std::vector<Fields> rows = rows_in_brackets(text, name);
  std::size_t read = 0;
  const auto next = [&](Fields& row) {
    if (read < rows.size()) row = rows[read];
    return read++ < rows.size();
  };
  return reader.read({rows, next, [] { return Count{0}; }, "", true});
}

BlockMatrix read_file(TextFile file, MatrixReader& reader, const std::string& name,
                      std::size_t memory) {
  const TextFile::Sample sample = file.sample();
  const std::vector<std::string_view> content = sample.content();
  if (!content.empty() && trimmed(content.front()).starts_with('[')) {
    std::string text;
    for (TextFile::Piece piece; file.next_piece(piece);) {
      (text += piece.text) += ' ';
      // Every two characters may become a string.
      if (sizeof(std::string) * text.size() > memory)
        refuse("{} is too long for rows in brackets. Save it as a table, or raise --memory", name);
    }
    return read_brackets(text, reader, name);
  }
  const std::string banner = sample.lines.empty() ? "" : lower_case(sample.lines.front());
  Table table(file, {0, Choice::kNo});
  return reader.read({table.all_rows(), [&](Fields& row) { return table.next(row); },
                      [&] { return file.line_number(); },
                      banner.starts_with("%%matrixmarket") ? banner : ""});
}

}  // namespace

std::string BlockMatrix::describe(Cell cell, GraphKind kind) const {
  const std::string pair = cell.is_inside() ? fmt::format("the nodes of block {}", cell.row)
                           : has_arcs(kind)
                               ? fmt::format("blocks {} to {}", cell.row, cell.column)
                               : fmt::format("blocks {} and {}", cell.row, cell.column);
  return is_list ? pair
                 : fmt::format("{} (row {}, column {})", pair, cell.row + 1, cell.column + 1);
}

BlockMatrix read_block_matrix(const Input& input, GraphKind kind, std::optional<Community> blocks,
                              std::size_t memory) {
  const std::string name =
      fmt::format("--{}{}", input.option, input.is_keyword ? "" : " " + input.path);
  MatrixReader reader(name, kind, blocks, memory);
  if (input.is_keyword) return read_brackets(input.path, reader, name);
  BlockMatrix matrix;
  input.read([&](Digest* digest) {
    matrix =
        read_file(TextFile(InputFile(input.path, memory, false, digest)), reader, name, memory);
  });
  return matrix;
}

}  // namespace lfrgen
