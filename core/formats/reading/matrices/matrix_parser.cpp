#include "core/formats/reading/matrices/matrix_parser.hpp"

#include <numeric>

#include "core/formats/reading/graph/detection.hpp"
#include "core/formats/reading/matrices/matrix_cells.hpp"
#include "core/formats/reading/matrices/matrix_shape.hpp"
#include "core/formats/text/vocabulary.hpp"
#include "core/support/random.hpp"

namespace lfrgen {
namespace {

/// Tells whether a matrix is symmetric, as far as it has rows, by sums of hashes.
class Symmetry {
 public:
  explicit Symmetry(std::size_t columns) : above_(columns, 0) {}

  void add(Node row, Node column) {
    const Word hash = mix(make_edge(row, column));
    if (row > column) below_ += hash;
    if (row < column) above_[column] += hash;
    has_diagonal |= row == column;
    has_below |= row > column;
    has_above |= row < column;
  }
  /// For at most as many rows as columns.
  bool holds_for(Node rows) const {
    return std::accumulate(above_.begin(), above_.begin() + rows, Word{0}) == below_;
  }

  bool has_diagonal = false;
  bool has_below = false;
  bool has_above = false;

 private:
  Word below_ = 0;
  Buffer<Word> above_;
};

/// Until the end shows what they are, columns and rows have codes of their own, the columns first.
/// As the two sides of a bipartite graph, each count from 0.
class MatrixParser {
 public:
  MatrixParser(TextFile& file, const ReadOptions& options, Arcs& arcs)
      : file_(file),
        options_(options),
        arcs_(arcs),
        table_(file, {0, Choice::kNo}),
        shape_(first_rows(), options),
        symmetry_(shape_.columns) {}

  void run(bool two_sides) {
    columns_ = static_cast<Node>(shape_.columns);
    for (std::size_t i = 0; i < shape_.first_row; ++i) {
      table_.next(row_);
      if (i == shape_.header_row) read_column_names();
    }
    if (arcs_.keeps_weights()) preview_weights();
    skips_diagonal_ = !two_sides && !arcs_.has_sides() && has_blank_diagonal();
    while (next_row()) read_row();
    if (skips_diagonal_) remark_on_diagonal();
    if (had_totals_) arcs_.notes.emplace_back("a row or column of totals is left out");
    arcs_.declared.is_matrix = true;
    if (arcs_.has_sides()) return number_sides_apart();
    const Node shared = shared_names();
    if (has_arcs(arcs_.kind())) {
      check_one_side(shared);
      return number_one_side(shared);
    }
    two_sides || has_two_sides(shared) ? number_two_sides(shared) : number_one_side(shared);
  }

 private:
  std::span<const Fields> first_rows() const {
    if (table_.all_rows().empty()) refuse("{} is empty, and a matrix needs a row", file_.name());
    return table_.all_rows();
  }

  void add_name(Dictionary& names, std::string_view name, std::string_view side) {
    const Node known = names.size();
    if (name.empty()) file_.reject("a {} has no name. Fill it in", side);
    if (names.add(name) < known)
      file_.reject("a second {} has the name {}. Rename it", side, excerpt(name));
    arcs_.check_room(row_names_.memory() + column_names_.memory(), Count{rows_} + columns_);
  }

  void read_column_names() {
    if (columns_ > 0 && is_total_word(row_[shape_.first_name + columns_ - 1])) {
      had_totals_ = true;
      --columns_;
    }
    if (shape_.first_name > 0) arcs_.corner = row_[0];
    for (Node column = 0; column < columns_; ++column)
      add_name(column_names_, row_[shape_.first_name + column], "column");
  }

  /// A row of empty cells counts, where empty means 0.
  bool next_row() {
    while (table_.next(row_, true)) {
      if (row_.size() > 0 || (!shape_.row_names && uses_gaps_ && row_.cells() == shape_.columns))
        return true;
    }
    return false;
  }

  void preview_weights() {
    for (const Fields& row : table_.all_rows().subspan(shape_.first_row)) {
      for (std::size_t i = shape_.first_cell(); i < row.size(); ++i) arcs_.preview_weight(row[i]);
    }
  }

  /// Whether the first rows have NaN, Inf or the like all along it, as correlations often do.
  bool has_blank_diagonal() const {
    const std::span<const Fields> rows = table_.all_rows().subspan(shape_.first_row);
    for (std::size_t i = 0; i < std::min<std::size_t>(rows.size(), columns_); ++i) {
      const std::size_t field = shape_.first_cell() + i;
      if (field >= rows[i].size() || parse_cell(rows[i][field])) return false;
      if (!is_missing(rows[i][field]) && lower_case(rows[i][field]) != "inf") return false;
    }
    return rows.size() >= 2 && columns_ >= 2;
  }

  void remark_on_diagonal() {
    if (rows_ != columns_)
      file_.reject("the matrix is not square, and its diagonal has no numbers. Write 0 there");
    arcs_.notes.emplace_back("the diagonal has no numbers, and is left out");
  }

  void read_row() {
    const std::size_t width = shape_.first_cell() + shape_.columns;
    if (shape_.row_names && is_total_word(row_[0]) && !column_names_.find(row_[0])) {
      had_totals_ = true;
      return;
    }
    if (row_.size() > width || row_.cells() < width) {
      file_.reject(
          "the row has {} fields, and the matrix {}. {}", std::max(row_.size(), row_.cells()),
          width,
          row_.size() < width ? "Is the file truncated?" : "Check it, and --header and --ids");
    }
    if (shape_.row_names) add_name(row_names_, row_[0], "row");
    if (Count{rows_} + columns_ >= kMaxNodes)
      file_.reject("there are more than {} nodes, which is the limit", kMaxNodes);
    for (Node column = 0; column < columns_; ++column)
      read_cell(column, row_[shape_.first_cell() + column]);
    arcs_.progress().check();
    ++rows_;
  }

  void read_cell(Node column, std::string_view text) {
    uses_gaps_ |= text.empty();
    const auto value = parse_cell(text);
    if (!value && skips_diagonal_ && column == rows_) return;
    if (!value)
      file_.reject("the cell {} is not a number. Write 0 where there is no edge", excerpt(text));
    if (*value == 0) return;
    arcs_.weigh_cell(text, *value);
    symmetry_.add(rows_, column);
    arcs_.add((arcs_.has_sides() ? 0 : columns_) + rows_, column);
  }

  static bool tells(const Dictionary& names) {
    return names.size() > 0 &&
           !are_serial(names.size(), [&](std::size_t i) { return names[static_cast<Node>(i)]; });
  }

  /// Whether a name could be one that we make up for the other side.
  static bool looks_made_up(const Dictionary& names) {
    for (Node index = 0; index < names.size(); ++index) {
      if (names[index].starts_with("row-") || names[index].starts_with("column-")) return true;
    }
    return false;
  }

  Node shared_names() const {
    Node shared = 0;
    for (Node row = 0; row < row_names_.size(); ++row)
      shared += column_names_.find(row_names_[row]) ? 1 : 0;
    return shared;
  }

  /// Whether a row's name tells which column is the same node. Otherwise its place does.
  bool goes_by_names(Node shared) const {
    const bool named = tells(row_names_) && tells(column_names_);
    if (shared == 0 || (!tells(row_names_) && !tells(column_names_))) return false;
    if (rows_ != columns_) return named || has_arcs(arcs_.kind());
    if (named && shared == rows_) return true;
    if (symmetry_.holds_for(rows_) && symmetry_.has_below && !symmetry_.has_diagonal) return false;
    return pairing() == Pairing::kByName;
  }

  /// For a square matrix with names on both sides.
  Pairing pairing() const {
    std::vector<std::string_view> rows;
    std::vector<std::string_view> columns;
    for (Node node = 0; node < rows_; ++node) {
      rows.push_back(row_names_[node]);
      columns.push_back(column_names_[node]);
    }
    return pairing_of(rows, columns, symmetry_.has_diagonal);
  }

  void remark_on_names(Node shared, bool by_name) {
    if (by_name && shared < std::max(rows_, columns_)) {
      arcs_.notes.push_back(
          fmt::format("rows and columns go by their names, and {} names are on one side only",
                      Count{rows_} + columns_ - 2 * Count{shared}));
    }
    if (!by_name && shared > 0 && rows_ == columns_ && pairing() == Pairing::kByPlaceInDoubt)
      arcs_.notes.emplace_back(
          "some columns have other names than their rows, and are taken for the same nodes. If "
          "they are not, list the edges instead");
  }

  /// Refuses a matrix that could be either, unless the user has asked for an adjacency matrix.
  bool has_two_sides(Node shared) const {
    const bool named = tells(row_names_) && tells(column_names_);
    if (shared == rows_ && shared == columns_ && goes_by_names(shared)) return false;
    const bool mirrored = rows_ <= columns_ && symmetry_.holds_for(rows_);
    const bool like_a_graph = mirrored && !symmetry_.has_diagonal && symmetry_.has_below;
    if (rows_ == columns_) {
      const bool triangular =
          !symmetry_.has_diagonal && !(symmetry_.has_below && symmetry_.has_above);
      if (!named && (mirrored || triangular)) return false;
      if (named && shared == 0 && !like_a_graph) return true;
    } else if (!named || shared == 0) {
      if (like_a_graph && rows_ >= 4) {
        file_.reject(
            "the file ends after {} rows of what looks like a symmetric matrix of {}. Is it "
            "truncated? Otherwise pass --input-format biadjacency",
            rows_, columns_);
      }
      return true;
    }
    if (options_.format == nullptr) refuse_ambiguous(file_.name(), {&kMatrix, &kBiadjacency});
    return false;
  }

  /// For a directed graph, whose cells tell nothing.
  void check_one_side(Node shared) const {
    const bool named = tells(row_names_) && tells(column_names_);
    if (shared > 0 && (named || goes_by_names(shared))) return;
    if (rows_ != columns_) {
      file_.reject(
          "the file ends after {} rows of {} cells, but the matrix of a directed graph is square. "
          "Is it truncated? If rows and columns are two sides, pass --bipartite",
          rows_, columns_);
    }
    if (named && options_.format == nullptr) {
      refuse(
          "{} is ambiguous: its rows and columns have different names. If they are two sides, pass "
          "--bipartite, and if they are the same nodes in the same order, --input-format matrix",
          file_.name());
    }
  }

  /// A matrix of arcs keeps the order of its nodes, so that it can be written back.
  Buffer<Node> codes_of(const Dictionary& names, End end) {
    return arcs_.codes_of(
        names.size(), [&](Node node) { return names[node]; }, end,
        has_arcs(arcs_.kind()) ? Arcs::Order::kAsListed : Arcs::Order::kOfNumbers);
  }

  void number_sides_apart() {
    const auto number = [&](End end, const Dictionary& names, Node size) {
      names.size() == 0 ? arcs_.ids(end).set_positions(size)
                        : arcs_.ids(end).translate(codes_of(names, end));
    };
    number(kTail, row_names_, rows_);
    number(kHead, column_names_, columns_);
  }

  void number_one_side(Node shared) {
    Buffer<Node> codes(Count{columns_} + rows_);
    const bool by_name = goes_by_names(shared);
    remark_on_names(shared, by_name);
    // R alters the names of columns, so those of the rows are better.
    const bool of_rows =
        !by_name && shape_.row_names && (tells(row_names_) || !tells(column_names_));
    Dictionary& names = of_rows ? row_names_ : column_names_;
    std::iota(codes.begin(), codes.begin() + columns_, 0);
    for (Node row = 0; row < rows_; ++row)
      codes[columns_ + row] = by_name ? names.add(row_names_[row]) : row;
    const bool one_way = by_name || !symmetry_.holds_for(rows_);
    arcs_.declared.directed = one_way && symmetry_.has_below && symmetry_.has_above;
    if (names.size() == 0) {
      arcs_.ids().set_positions(columns_);
    } else {
      const Buffer<Node> of_name = codes_of(names, kTail);
      for (Node& code : codes) code = of_name[code];
    }
    arcs_.ids().translate(std::move(codes));
  }

  /// Rows come first. Names that would not tell the sides apart get the side in front.
  void number_two_sides(Node shared) {
    arcs_.declared.first_side = columns_ > 0 ? rows_ : 0;
    Buffer<Node> codes(Count{columns_} + rows_);
    std::iota(codes.begin(), codes.end(), 0);
    if (shape_.row_names || shape_.column_names) {
      const bool clash =
          shared > 0 || (shape_.row_names != shape_.column_names &&
                         looks_made_up(shape_.row_names ? row_names_ : column_names_));
      std::string spare;
      const auto name = [&](const Dictionary& names, Node index,
                            std::string_view side) -> std::string_view {
        if (names.size() == 0) return spare = fmt::format("{}-{}", side, index + 1);
        if (clash) return spare = fmt::format("{}-{}", side, names[index]);
        return names[index];
      };
      codes = arcs_.codes_of(rows_ + columns_, [&](Node node) {
        return node < rows_ ? name(row_names_, node, "row")
                            : name(column_names_, node - rows_, "column");
      });
    } else {
      arcs_.ids().set_positions(rows_ + columns_);
    }
    std::rotate(codes.begin(), codes.begin() + rows_, codes.end());
    arcs_.ids().translate(std::move(codes));
  }

  TextFile& file_;
  const ReadOptions& options_;
  Arcs& arcs_;
  Table table_;
  MatrixShape shape_;
  Symmetry symmetry_;
  Fields row_;
  Node rows_ = 0;
  Node columns_ = 0;
  Dictionary row_names_;
  Dictionary column_names_;
  bool uses_gaps_ = false;
  bool had_totals_ = false;
  bool skips_diagonal_ = false;
};

}  // namespace

void parse_matrix(TextFile& file, const ReadOptions& options, Arcs& arcs, bool two_sides) {
  MatrixParser(file, options, arcs).run(two_sides);
}

}  // namespace lfrgen
