#include "core/formats/reading/values.hpp"

#include <algorithm>
#include <array>

#include "core/formats/text/table.hpp"
#include "core/formats/text/words.hpp"

namespace lfrgen {
namespace {

/// A list on one line, perhaps as Python prints it. It can be longer than any line of a table.
Buffer<Degree> read_one_line(TextFile& file, const std::string& noun) {
  Buffer<Degree> values;
  for (TextFile::Piece piece; file.next_piece(piece);) {
    std::string spaced(piece.text);
    std::replace_if(
        spaced.begin(), spaced.end(),
        [](char c) { return std::string_view(",;[]").find(c) != std::string_view::npos; }, ' ');
    std::string_view rest = spaced;
    for (std::string_view word; !(word = take_word(rest)).empty();) {
      values.push_back(static_cast<Degree>(expect_number(file, word, 0, kMaxNodes, noun)));
    }
  }
  return values;
}

bool is_one_line(const TextFile::Sample& sample) {
  const std::vector<std::string_view> lines = sample.content();
  return lines.size() == 1 || (!lines.empty() && trimmed(lines.front()).starts_with('['));
}

/// Puts values in the order of their ids.
Buffer<Degree> order_by_id(const Buffer<Degree>& values, const Buffer<Node>& ids,
                           const TextFile& file, std::string_view what) {
  const Node base = std::min(*std::min_element(ids.begin(), ids.end()), 1U);
  Buffer<Degree> ordered(values.size(), kNoNode);
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (ids[i] - base >= ids.size() || ordered[ids[i] - base] != kNoNode) {
      refuse(
          "{} has two columns, so the first should number the {} rows from 0 or 1, each once, but "
          "it has {}. Write one {} a line",
          file.name(), ids.size(), ids[i], what);
    }
    ordered[ids[i] - base] = values[i];
  }
  return ordered;
}

/// Whether a header calls a column `what`, as in `Out-Degree`, `out_degrees` or just `out`.
bool is_called(std::string name, std::string_view what) {
  const auto is_no_letter = [](char c) { return c < 'a' || c > 'z'; };
  std::string noun(what);
  const std::string first_word(noun.begin(), std::find_if(noun.begin(), noun.end(), is_no_letter));
  std::erase_if(noun, is_no_letter);
  std::erase_if(name, is_no_letter);
  return name == noun || name == noun + 's' || (name == first_word && noun.ends_with("degree"));
}

std::optional<std::size_t> column_called(const Table& table, std::string_view what) {
  for (const Fields& heading : table.all_rows().first(table.headings())) {
    for (std::size_t i = 0; i < heading.size(); ++i) {
      if (is_called(lower_case(heading[i]), what)) return i;
    }
  }
  return std::nullopt;
}

/// For the lists that come in twos, and may share a file. Neither takes the other's column.
std::optional<std::size_t> column_of_end(const TextFile& file, const Table& table,
                                         std::string_view what) {
  constexpr std::array<std::string_view, 4> kLists{"out-degree", "in-degree", "row sum",
                                                   "column sum"};
  const auto list =
      static_cast<std::size_t>(std::find(kLists.begin(), kLists.end(), what) - kLists.begin());
  if (list == kLists.size()) return std::nullopt;
  const auto own = column_called(table, what);
  if (!own && column_called(table, kLists[list ^ 1])) {
    file.reject("the header names a column of {}s, but none of {}s. Add it, or name another file",
                kLists[list ^ 1], what);
  }
  return own;
}

Buffer<Degree> read_rows(TextFile& file, std::string_view what, const std::string& noun) {
  Table table(file, 1, Choice::kAuto);
  if (table.column({"count", "frequency"}))
    refuse("{} is a histogram. Write one {} a line", file.name(), what);
  table.node_column();
  const std::size_t width = table.first_rows().empty() ? 1 : table.first_rows().front().size();
  const auto own = column_of_end(file, table, what);
  const auto named = own ? own : table.column({"degree", "degrees", "size", "sizes"});
  const bool has_id_column =
      own ? table.node_column() == 0U || table.first_column() == 1 : width == 2;
  const bool with_ids =
      has_id_column && named.value_or(1) >= 1 && !table.first_rows().empty() &&
      (is_number(table.first_rows().front()[0]) || is_number(table.first_rows().back()[0]));
  Buffer<Degree> values;
  Buffer<Node> ids;
  Count sum = 0;
  for (Fields row; table.next(row);) {
    const std::size_t column = named.value_or(width - 1);
    // Among names it could be a node, unless it adds up.
    if (looks_like_total(row) &&
        (with_ids || parse_whole(row[std::max<std::size_t>(column, 1)]) == sum))
      continue;
    if (row.size() <= column && row.cells() > column)
      file.reject("the cell for the {} is empty. Fill it in, or remove the row", what);
    if (row.size() != width || (width > 2 && !named)) {
      file.reject("expected one {} a line, or an id and {}, but found {} fields", what, noun,
                  row.size());
    }
    if (with_ids)
      ids.push_back(static_cast<Node>(expect_number(file, row[0], 0, kMaxNodes, "an id")));
    sum += values.emplace_back(expect_number(file, row[column], 0, kMaxNodes, noun));
  }
  return ids.empty() ? values : order_by_id(values, ids, file, what);
}

}  // namespace

Buffer<Degree> read_values(const std::string& path, std::string_view what, std::size_t budget) {
  TextFile file(InputFile(path, budget));
  const std::string noun = fmt::format("{} {}", what.find_first_of("io") == 0 ? "an" : "a", what);
  Buffer<Degree> values =
      is_one_line(file.sample()) ? read_one_line(file, noun) : read_rows(file, what, noun);
  if (values.empty()) refuse("{} is empty. Write one {} a line", file.name(), what);
  if (values.size() > kMaxNodes) refuse("{} has more than {} values", file.name(), kMaxNodes);
  values.shrink_to_fit();
  return values;
}

}  // namespace lfrgen
