#include "core/formats/reading/node_tables/values.hpp"

#include <algorithm>
#include <array>

#include "core/formats/text/table.hpp"
#include "core/formats/text/words.hpp"
#include "core/graph/bitmap.hpp"

namespace lfrgen {
namespace {

template <class T>
T expect_value(const TextFile& file, std::string_view word, const std::string& noun) {
  if constexpr (std::is_integral_v<T>) {
    return static_cast<T>(expect_number(file, word, 0, kMaxNodes, noun));
  } else {
    const auto share = parse_decimal(word);
    if (share && *share >= 0 && *share <= 1) return *share;
    file.reject("expected {} from 0 to 1, found {}", noun,
                word.empty() ? "nothing" : excerpt(word));
  }
}

/// A list on one line, perhaps as Python prints it. It can be longer than any line of a table.
template <class T>
Buffer<T> read_one_line(TextFile& file, const std::string& noun) {
  Buffer<T> values;
  for (TextFile::Piece piece; file.next_piece(piece);) {
    std::string spaced(piece.text);
    std::replace_if(
        spaced.begin(), spaced.end(),
        [](char c) { return std::string_view(",;[]").find(c) != std::string_view::npos; }, ' ');
    std::string_view rest = spaced;
    for (std::string_view word; !(word = take_word(rest)).empty();) {
      values.push_back(expect_value<T>(file, word, noun));
    }
  }
  return values;
}

bool is_one_line(const TextFile::Sample& sample) {
  const std::vector<std::string_view> lines = sample.content();
  return lines.size() == 1 || (!lines.empty() && trimmed(lines.front()).starts_with('['));
}

/// Puts values in the order of their ids.
template <class T>
Buffer<T> order_by_id(const Buffer<T>& values, const Buffer<Node>& ids, const TextFile& file,
                      std::string_view what) {
  const Node base = std::min(*std::min_element(ids.begin(), ids.end()), 1U);
  Buffer<T> ordered(values.size(), kNoNode);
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

/// Also refuses a second row of the node, which `seen` notes.
Node expect_node(const TextFile& file, std::string_view id, KnownNodes nodes, Bitmap& seen) {
  const auto node = nodes.labels.find(id, nodes.count);
  if (!node) file.reject("the graph has no node {}", excerpt(id));
  if (seen.test(*node)) file.reject("the node {} has a row already. Remove one", excerpt(id));
  seen.set(*node);
  return *node;
}

template <class T>
Buffer<T> read_rows(TextFile& file, std::string_view what, const std::string& noun,
                    std::optional<KnownNodes> nodes) {
  Table table(file, 1, Choice::kAuto);
  if (table.column({"count", "frequency"}))
    refuse("{} is a histogram. Write one {} a line", file.name(), what);
  table.node_column();
  const std::size_t width = table.first_rows().empty() ? 1 : table.first_rows().front().size();
  const auto own = column_of_end(file, table, what);
  const auto named = own                     ? own
                     : std::is_integral_v<T> ? table.column({"degree", "degrees", "size", "sizes"})
                                             : table.column({"mixing", "mu", "μ"});
  const bool has_id_column = own || (std::is_floating_point_v<T> && width > 2)
                                 ? table.node_column() == 0U || table.first_column() == 1
                                 : width == 2;
  const bool with_ids = has_id_column && named.value_or(1) >= 1 && !table.first_rows().empty() &&
                        (nodes || is_number(table.first_rows().front()[0]) ||
                         is_number(table.first_rows().back()[0]));
  if (nodes && nodes->labels.named() && !with_ids)
    refuse("the graph's nodes have names, so each line of {} needs a node and {}", file.name(),
           noun);
  Buffer<T> values;
  Buffer<Node> ids;
  Bitmap seen(nodes ? nodes->count : 0);
  double sum = 0;
  for (Fields row; table.next(row);) {
    const std::size_t column = named.value_or(width - 1);
    // Among names it could be a node, unless it adds up.
    if (looks_like_total(row) && !(nodes && nodes->labels.find(row[0], nodes->count)) &&
        (with_ids || parse_whole(row[std::max<std::size_t>(column, 1)]) == static_cast<Count>(sum)))
      continue;
    if (row.size() <= column && row.cells() > column)
      file.reject("the cell for the {} is empty. Fill it in, or remove the row", what);
    if (row.size() != width || (width > 2 && !named)) {
      file.reject("expected one {} a line, or an id and {}, but found {} fields", what, noun,
                  row.size());
    }
    if (with_ids)
      ids.push_back(nodes ? expect_node(file, row[0], *nodes, seen)
                          : static_cast<Node>(expect_number(file, row[0], 0, kMaxNodes, "an id")));
    sum += values.emplace_back(expect_value<T>(file, row[column], noun));
  }
  // The caller tells what is missing.
  const bool is_short = nodes && values.size() < nodes->count;
  return ids.empty() || is_short ? values : order_by_id(values, ids, file, what);
}

template <class T>
Buffer<T> read_list(InputFile input, std::string_view what, std::optional<KnownNodes> nodes) {
  TextFile file(std::move(input));
  const std::string noun = fmt::format("{} {}", what.find_first_of("io") == 0 ? "an" : "a", what);
  const bool needs_ids = nodes && nodes->labels.named();
  Buffer<T> values = !needs_ids && is_one_line(file.sample())
                         ? read_one_line<T>(file, noun)
                         : read_rows<T>(file, what, noun, nodes);
  if (values.empty()) refuse("{} is empty. Write one {} a line", file.name(), what);
  if (values.size() > kMaxNodes) refuse("{} has more than {} values", file.name(), kMaxNodes);
  values.shrink_to_fit();
  return values;
}

}  // namespace

Buffer<Degree> read_values(InputFile file, std::string_view what) {
  return read_list<Degree>(std::move(file), what, std::nullopt);
}

Buffer<double> read_shares(InputFile file, std::optional<KnownNodes> nodes) {
  if (nodes && nodes->labels.positional) nodes.reset();
  return read_list<double>(std::move(file), "share of external edges", nodes);
}

}  // namespace lfrgen
