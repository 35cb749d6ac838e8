#include "core/formats/reading/node_tables/node_rows.hpp"

#include "core/formats/reading/node_tables/communities.hpp"
#include "core/formats/text/words.hpp"

namespace lfrgen {
namespace {

using IsNode = FunctionRef<bool(std::string_view)>;

bool opens_partition(std::string_view line) {
  const std::string word = lower_case(take_word(line));
  return word == "*vertices" || word == "*partition";
}

/// Reads `*Partition NAME` and `*Vertices COUNT`, if the file starts so.
std::optional<Count> read_pajek_count(TextFile& file) {
  const TextFile::Sample sample = file.sample_of_content();
  if (sample.content().empty() || !opens_partition(sample.content().front())) return std::nullopt;
  for (std::string_view line; next_content(file, line) && opens_partition(line);) {
    if (lower_case(take_word(line)) == "*vertices")
      return expect_number(file, take_word(line), 0, kMaxNodes, "a number of vertices");
  }
  file.reject("expected *Vertices and their number. Add that line");
}

/// Infomap's `1:2:3 0.04 "name" 7`: the modules from the top, a rank, the flow and the node.
bool is_tree_row(std::string_view line) {
  const std::string_view path = take_word(line);
  return path.find(':') != std::string_view::npos && is_list_of_numbers(path, ":") &&
         parse_decimal(take_word(line)) && take_word(line).starts_with('"');
}

bool is_tree(const TextFile::Sample& sample) {
  const std::vector<std::string_view> lines = sample.content();
  return !lines.empty() && is_tree_row(lines.front());
}

/// A name in a tree may have any quotes and blanks, so the node is found from the end of its row.
/// It is last, but for the layer of a multilayer network, which has a state before the node too.
std::size_t cells_after_node(const TextFile::Sample& sample) {
  std::string_view rest = sample.content().front();
  rest.remove_prefix(rest.rfind('"') + 1);
  std::size_t numbers = 0;
  while (!take_word(rest).empty()) ++numbers;
  return numbers == 3 ? 1 : 0;
}

/// Whether the sample has only nodes in no community, as we write them: each id and a blank.
bool starts_homeless(const TextFile::Sample& sample, IsNode is_node) {
  std::set<std::string_view> ids;
  return !sample.whole_file &&
         std::all_of(sample.lines.begin(), sample.lines.end(), [&](const std::string& line) {
           return line.ends_with(' ') && is_node(trimmed(line)) && ids.insert(line).second;
         });
}

/// Among names, a header also shows by a known word where no node of the graph stands. And a long
/// first row is no title if it starts with a node, which is then in several communities.
TableHints hints_for(TextFile& file, const ColumnNames& named, IsNode is_node) {
  const TextFile::Sample sample = file.sample_of_content();
  if (is_tree(sample)) return {1, Choice::kNo, kBlanks};
  TableHints hints{.columns = 1, .named = named};
  const Layout layout(sample, hints);
  if (layout.header().size() > 0 || layout.first_rows().size() < 2) return hints;
  if (layout.headings() > 0 && is_node(layout.all_rows().front()[0])) {
    hints.header = Choice::kNo;
    return hints;
  }
  const Fields& top = layout.first_rows().front();
  if (top.size() > 1 && std::none_of(top.begin(), top.end(), is_node) &&
      std::none_of(top.begin(), top.end(), is_number) &&
      std::any_of(top.begin(), top.end(), is_known_heading) &&
      !ColumnSample(layout.first_rows().subspan(1), 1).values().contains(top[1]))
    hints.header = Choice::kYes;
  return hints;
}

}  // namespace

NodeRows::NodeRows(TextFile& file, const CommunityColumnHints& hints, IsNode is_node,
                   bool has_names, bool is_known)
    : starts_homeless_(starts_homeless(file.sample_of_content(), is_node)),
      vertices_(read_pajek_count(file)),
      table_(file, hints_for(file, hints.named, is_node)),
      head_(table_.head()),
      is_tree_(is_tree(file.sample_of_content())),
      has_ids_(starts_homeless_ || !hints.named.empty() || head_.width() > 1) {
  if (vertices_ && has_ids_)
    file.reject("a Pajek partition has one number on each line. Is this the network's file?");
  if (!has_ids_ && !head_.is_in_comment && naming_of_nodes(head_.headings[0]) == Naming::kSurely)
    file.reject("the header names a column of nodes, and the rows have nothing else");
  if (!has_ids_) columns_.open_from = 0;
  if (is_tree_ && !hints.named.empty())
    refuse("{} is a tree of Infomap, which has no columns to name. Leave out {}", file.name(),
           hints.option.name);
  if (is_tree_) after_node_ = cells_after_node(file.sample_of_content());
  if (has_ids_ && !is_tree_) columns_ = choose_community_columns(head_, hints, is_node);
  if (has_ids_ && has_names && !is_known && !is_tree_) check_first_row(hints, is_node);
  choose_separators();
}

/// Unknown headings look like a node without edges, alone in its community.
void NodeRows::check_first_row(const CommunityColumnHints& hints, IsNode is_node) const {
  if (head_.is_headed() || !hints.named.empty() || hints.replays || head_.rows.size() < 3) return;
  const Fields& top = head_.rows.front();
  const std::span<const Fields> below = head_.rows.subspan(1);
  const auto has_node = [&](const Fields& row) { return is_node(row[0]); };
  if (has_node(top) || top.size() < 2 || is_number(top[1]) ||
      !std::all_of(below.begin(), below.end(), has_node) ||
      ColumnSample(below, 1).values().contains(top[1]))
    return;
  refuse(
      "{}: its first row could be headings, or the node {} without edges. Name its columns by "
      "those headings with {} {}, or pass {} nodes if it is a node",
      head_.name, excerpt(top[0]), hints.option.name, hints.option.roles, hints.layout_option);
}

/// A comma parts no list where it is a decimal one, as in `2,0`.
void NodeRows::choose_separators() {
  separators_ = kListSeparators;
  bool has_decimal = false;
  bool has_list = false;
  for (const Fields& row : head_.rows) {
    for_each_label(row, [&](std::string_view cell) {
      if (cell.find(',') == std::string_view::npos) return;
      (parse_whole(cell) ? has_decimal : has_list) = true;
    });
  }
  if (has_decimal && !has_list) std::erase(separators_, ',');
}

bool NodeRows::is_from_infomap() const {
  return is_tree_ || (head_.headings[1] == "module" && head_.headings[2] == "flow");
}

bool NodeRows::is_plain() const {
  return !is_tree_ && columns_.node == 0 && columns_.holds_communities(1) && !table_.has_spacers();
}

std::string_view NodeRows::node_of(const Fields& row) const {
  return row[is_tree_ ? row.size() - 1 - after_node_ : columns_.node];
}

void NodeRows::for_each_label(const Fields& row, FunctionRef<void(std::string_view)> visit) const {
  if (is_tree_) return visit(row[0].substr(0, row[0].find(':')));
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (columns_.holds_communities(column)) visit(row[column]);
  }
}

bool is_marked_as_node_rows(const TextFile::Sample& sample) {
  const std::vector<std::string_view> lines = sample.content();
  if (lines.empty() || opens_partition(lines.front()) || is_tree(sample)) return true;
  const Layout layout(sample, {1});
  const Fields& headings = layout.header();
  // A comment such as `# node ids` may stand above members too.
  if (layout.headings() == 0 && layout.head("").best_named(naming_of_communities).empty())
    return false;
  // `node1 node2 node3` may head members, and `node` a table.
  const auto names_nodes = [](const std::string& heading) {
    return heading.empty() || naming_of_nodes(heading) == Naming::kSurely;
  };
  return std::any_of(headings.begin(), headings.end(), names_nodes) &&
         !std::all_of(headings.begin(), headings.end(), names_nodes);
}

}  // namespace lfrgen
