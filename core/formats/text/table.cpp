#include "core/formats/text/table.hpp"

namespace lfrgen {

Table::Table(TextFile& file, std::size_t columns, Choice header, std::optional<char> delimiter)
    : Layout(file.sample_of_content(), columns, header, delimiter), file_(file) {
  std::string_view line;
  if (declares_delimiter()) file.next_line(line);
  Fields row;
  for (std::size_t i = 0; i < headings(); ++i) next(row);
}

std::optional<std::size_t> Table::node_column() const {
  const auto found = column({"node", "id", "node_id", "vertex", "name"});
  const auto rows = first_rows();
  if (found &&
      std::all_of(rows.begin(), rows.end(), [](const Fields& row) { return row.size() == 1; })) {
    file_.reject("the header names a column of nodes, and the rows have nothing else");
  }
  return found;
}

void Table::split(std::string_view text, Fields& row) const {
  if (!row.split(text, delimiter()))
    file_.reject("a quote is not closed in {}. A field cannot span lines", excerpt(text));
}

bool Table::parse(std::string_view line, Fields& row) const {
  if (is_comment(line)) return false;
  split(line, row);
  if (!remove_spacers(row)) {
    file_.reject(
        "{} fills a column that is empty in the lines before. Add a header that names source and "
        "target",
        excerpt(line));
  }
  return row.size() > 0;
}

bool Table::next(Fields& row) {
  for (std::string_view line; file_.next_line(line);) {
    if (parse(line, row)) return true;
  }
  return false;
}

void Table::for_each_field(FunctionRef<void(std::string_view, Count)> visit,
                           FunctionRef<void(Count)> end_row) {
  Fields fields;
  Count count = 0;
  for (TextFile::Piece piece; file_.next_piece(piece, delimiter());) {
    split(piece.text, fields);
    for (const std::string& field : fields) {
      if (!field.empty()) visit(field, count++);
    }
    if (piece.ends_line && count > 0) end_row(std::exchange(count, 0));
  }
}

}  // namespace lfrgen
