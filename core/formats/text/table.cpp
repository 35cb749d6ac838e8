#include "core/formats/text/table.hpp"

#include <array>

namespace lfrgen {
namespace {

constexpr std::size_t kMostHeadings = 5;

/// Words that head a column of nodes, after digits and separators are dropped.
bool is_column_name(std::string_view field) {
  constexpr auto kWords = std::to_array<std::string_view>(
      {"degree",      "size",       "source",    "target",   "src",       "dst",      "dest",
       "destination", "trg",        "tgt",       "from",     "to",        "node",     "nodea",
       "nodeb",       "nodeid",     "vertex",    "id",       "name",      "label",    "head",
       "tail",        "fromnodeid", "tonodeid",  "fromnode", "tonode",    "sourceid", "targetid",
       "start",       "end",        "community", "cluster",  "membership"});
  std::string word = lower_case(field);
  std::erase_if(word, [](char c) { return c < 'a' || c > 'z'; });
  return std::find(kWords.begin(), kWords.end(), word) != kWords.end();
}

/// Names such as `node1 node2` are a header only if the rows below do not use such names too.
bool has_column_names(const Fields& row, const Fields& below) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  const auto named = [&](const Fields& fields) {
    return is_column_name(fields[first]) && is_column_name(fields[first + 1]);
  };
  return first == 1 || (named(row) && !named(below));
}

/// Whether the `index`-th row above rows of numbers is a title or header, and not one with a bad
/// cell.
bool is_heading(const Fields& row, std::size_t index, std::size_t width) {
  if (row[0].empty()) return index == 0;  // As pandas heads its row numbers.
  const std::string start = lower_case(row[0]);
  for (const std::string_view missing : {"nan", "na", "n/a", "inf", "null", "none"}) {
    if (start == missing) return false;
  }
  if (is_number(start) || start.starts_with('#')) return false;
  for (std::size_t i = 1; i < row.size() && row.size() == width; ++i) {
    if (is_number(row[i])) return false;
  }
  return index == 0 || width > 1 || start.find_first_of("0123456789") == std::string::npos;
}

/// The delimiter under which most lines start with whole numbers; failing that, the first that
/// splits most lines. Blanks come last, since names may contain them.
char find_delimiter(const std::vector<std::string_view>& lines, std::size_t columns) {
  Fields fields;
  const auto count = [&](char delimiter, auto test) {
    return static_cast<std::size_t>(std::count_if(
        lines.begin(), lines.end(),
        [&](std::string_view line) { return fields.split(line, delimiter) && test(); }));
  };
  const auto whole_numbers = [&] {
    return parse_whole(fields[0]) && (columns < 2 || parse_whole(fields[1]));
  };
  char best = kBlanks;
  std::size_t most = 0;
  for (const char delimiter : {kBlanks, ';', ',', '|'}) {
    // "1,0" is a number too, but a line in which a comma splits numbers is the likelier reading.
    const std::size_t numeric = 2 * count(delimiter, whole_numbers) + count(delimiter, [&] {
                                  return whole_numbers() && fields.size() > 1;
                                });
    if (numeric > most) best = delimiter;
    most = std::max(most, numeric);
  }
  if (most >= 3 * lines.size() / 2 && best != kBlanks) return best;
  // Tabs keep empty cells and the spaces in a header apart, where they split all lines as blanks
  // do.
  const auto splits = [&] { return fields.size() >= 2; };
  if (most > 0 && most >= lines.size()) {
    return count('\t', whole_numbers) >= count(kBlanks, whole_numbers) && count('\t', splits) > 0 &&
                   best == kBlanks
               ? '\t'
               : best;
  }
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    if (2 * count(delimiter, splits) > lines.size()) return delimiter;
  }
  return best;
}

}  // namespace

Table::Table(TextFile& file, std::size_t columns, Choice header) : file_(file), columns_(columns) {
  std::string_view line;
  TextFile::Sample sample = file.sample();
  // A licence in comments can be longer than a sample.
  const auto has_data = [](const std::string& text) {
    return !trimmed(text).empty() && !is_comment(text);
  };
  for (; !sample.whole_file && std::none_of(sample.lines.begin(), sample.lines.end(), has_data);
       sample = file.sample()) {
    for (std::size_t i = 0; i < sample.lines.size(); ++i) file.next_line(line);
  }
  const bool declared =
      !sample.lines.empty() && sample.lines[0].size() == 5 && sample.lines[0].starts_with("sep=");
  std::vector<std::string_view> lines;
  for (std::size_t i = declared ? 1 : 0; i < sample.lines.size(); ++i) {
    if (has_data(sample.lines[i])) lines.emplace_back(sample.lines[i]);
  }
  delimiter_ = declared ? sample.lines[0].back() : find_delimiter(lines, columns);
  if (declared) file.next_line(line);

  for (const std::string_view text : lines) {
    if (Fields row; row.split(text, delimiter_) && row.size() > 0)
      first_rows_.push_back(std::move(row));
  }
  const std::size_t headings = count_headings(first_rows_, header);
  Fields row;
  for (std::size_t i = 0; i < headings; ++i) next(row);
  first_rows_.erase(first_rows_.begin(),
                    first_rows_.begin() + static_cast<std::ptrdiff_t>(headings));
  // The last heading is a header if it has a name for each column or known names, and otherwise a
  // title.
  const bool fits = !first_rows_.empty() && row.size() == first_rows_.front().size();
  if (headings > 0 && (fits || has_column_names(row, Fields()))) {
    for (std::size_t i = 0; i < row.size(); ++i) header_.push_back(lower_case(row[i]));
  }
}

bool Table::is_numeric(const Fields& row) const {
  return is_number(row[0]) && (columns_ < 2 || is_number(row[1]));
}

std::size_t Table::count_headings(const std::vector<Fields>& rows, Choice header) const {
  if (header == Choice::kNo || rows.empty()) return 0;
  std::size_t count = 0;
  while (count < std::min(kMostHeadings, rows.size()) &&
         is_heading(rows[count], count, rows.back().size()))
    ++count;
  const auto numeric = static_cast<std::size_t>(
      std::count_if(rows.begin(), rows.end(), [&](const Fields& row) { return is_numeric(row); }));
  const std::size_t least = header == Choice::kYes ? 1 : 0;
  if (2 * numeric > rows.size() - count) return std::max(count, least);

  // Among names, a title has too few or too many fields, and a header has known words, or a word
  // above a column of numbers.
  const std::size_t width = rows.back().size();
  const bool even =
      rows.size() > 2 && std::all_of(rows.begin() + 2, rows.end(),
                                     [&](const Fields& row) { return row.size() == width; });
  count = rows.size() > 1 && (rows[0].size() < std::min<std::size_t>(width, 2) ||
                              (even && rows[0].size() > width && !is_number(rows[0][width])))
              ? 1
              : 0;
  const Fields& row = rows[count];
  const Fields none;
  const Fields& below = count + 1 < rows.size() ? rows[count + 1] : none;
  bool above_numbers = false;
  for (std::size_t i = 0; i < row.size() && count + 1 < rows.size(); ++i) {
    above_numbers |= !is_number(row[i]) && (i >= columns_ || rows.size() > 8) &&
                     std::all_of(rows.begin() + static_cast<std::ptrdiff_t>(count) + 1, rows.end(),
                                 [&](const Fields& other) { return is_number(other[i]); });
  }
  return count + (least > 0 || has_column_names(row, below) || above_numbers ? 1 : 0);
}

std::optional<std::size_t> Table::column(std::initializer_list<std::string_view> names) const {
  const auto found = std::find_first_of(header_.begin(), header_.end(), names.begin(), names.end());
  if (found == header_.end()) return std::nullopt;
  return found - header_.begin();
}

bool Table::parse(std::string_view line, Fields& row) const {
  if (is_comment(line)) return false;
  if (!row.split(line, delimiter_)) file_.reject("a quote is not closed in {}", excerpt(line));
  return row.size() > 0;
}

bool Table::next(Fields& row) {
  for (std::string_view line; file_.next_line(line);) {
    if (parse(line, row)) return true;
  }
  return false;
}

}  // namespace lfrgen
