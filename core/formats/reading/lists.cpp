#include "core/formats/reading/lists.hpp"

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

/// The column of node ids, if the header names one. Refuses a file that has nothing else.
std::optional<std::size_t> node_column(const Table& table, const TextFile& file) {
  const auto column = table.column({"node", "id", "node_id", "vertex", "name"});
  const auto& rows = table.first_rows();
  if (column &&
      std::all_of(rows.begin(), rows.end(), [](const Fields& row) { return row.size() == 1; })) {
    file.reject("the header names a column of nodes, and the rows have nothing else");
  }
  return column;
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
          "it has {}. "
          "Write one {} a line",
          file.name(), ids.size(), ids[i], what);
    }
    ordered[ids[i] - base] = values[i];
  }
  return ordered;
}

Buffer<Degree> read_rows(TextFile& file, std::string_view what, const std::string& noun) {
  Table table(file, 1, Choice::kAuto);
  if (table.column({"count", "frequency"}))
    refuse("{} is a histogram. Write one {} a line", file.name(), what);
  node_column(table, file);
  const std::size_t width = table.first_rows().empty() ? 1 : table.first_rows().front().size();
  const auto named = table.column({"degree", "degrees", "size", "sizes"});
  const bool with_ids =
      width == 2 && named.value_or(1) == 1 &&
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
      file.reject("expected one {} a line, or an id and a {}, but found {} fields", what, what,
                  row.size());
    }
    if (with_ids)
      ids.push_back(static_cast<Node>(expect_number(file, row[0], 0, kMaxNodes, "an id")));
    sum += values.emplace_back(expect_number(file, row[column], 0, kMaxNodes, noun));
  }
  return ids.empty() ? values : order_by_id(values, ids, file, what);
}

class CommunityReader {
 public:
  CommunityReader(const std::string& path, Graph& graph)
      : file_(path),
        table_(file_, 1, Choice::kAuto),
        graph_(graph),
        known_(graph.nodes()),
        result_{Memberships(graph.nodes() + 1)} {
    const auto& rows = table_.first_rows();
    in_node_order_ =
        std::all_of(rows.begin(), rows.end(), [](const Fields& row) { return row.size() == 1; });
  }

  Communities run() {
    std::vector<Community> communities;
    const bool indexed = table_.first_column() == 1 && table_.header().size() > 2;
    const std::size_t column = node_column(table_, file_).value_or(indexed ? 1 : 0);
    for (Node line = 0; table_.next(row_); ++line) {
      if (in_node_order_ && row_.size() != 1)
        file_.reject("expected one community, as on the lines before");
      const Node node = in_node_order_ ? node_at(line) : node_named(row_[column]);
      const std::span<const Community> before = result_.memberships.of(node);
      communities.assign(before.begin(), before.end());
      const std::size_t known = communities.size();
      for (std::size_t i = 0; i < row_.size(); ++i) {
        if (in_node_order_ || (i != column && holds_communities(i)))
          result_.add_named(row_[i], " ", communities);
      }
      if (communities.size() == known) file_.reject("expected a node and its communities");
      result_.memberships.set(node, communities);
    }
    return finish();
  }

 private:
  /// Every column does, unless a header names some for communities and this one for something else.
  bool holds_communities(std::size_t column) const {
    const auto is_named = [](const std::string& name) {
      return name.starts_with("communit") || name.starts_with("cluster") ||
             name.starts_with("member") || name.starts_with("modularity");
    };
    const std::vector<std::string>& header = table_.header();
    if (column >= header.size() || is_named(header[column])) return true;
    return !header[column].empty() && std::none_of(header.begin(), header.end(), is_named);
  }

  Node node_at(Node line) const {
    if (graph_.labels.named())
      file_.reject("the graph's nodes have names, so each line needs a node and its communities");
    if (line >= known_) file_.reject("there are more lines than the graph's {} nodes", known_);
    return line;
  }

  // One spare node follows the graph's own: the last of a file that counts from 1.
  Node node_named(std::string_view id) {
    if (graph_.labels.positional)
      return static_cast<Node>(expect_number(file_, id, 0, known_, "a node"));
    if (const auto node = graph_.labels.find(id, known_)) return *node;
    if (!graph_.labels.named() && !parse_whole(id))
      file_.reject("the node {} is not a number like those in the graph", excerpt(id));
    const Node node = known_ + 1 + isolated_.add(id);
    if (node == result_.memberships.nodes()) result_.memberships.add_node();
    return node;
  }

  Communities finish() {
    const Memberships& read = result_.memberships;
    const Node shift = read.of(known_).empty() ? 0 : 1;
    if (shift == 1 && !read.of(0).empty())
      refuse("{} lists nodes 0 and {}, but the graph has only {} nodes", file_.name(), known_,
             known_);
    Communities communities{Memberships(known_ + isolated_.size()), std::move(result_.names),
                            result_.count};
    for (Node node = 0; node < communities.memberships.nodes(); ++node) {
      const std::span<const Community> own = read.of(node + (node < known_ ? shift : 1));
      if (own.empty()) {
        const NodeLabels& labels = graph_.labels;
        refuse("{} gives no community for node {}. List every node, with the ids of the graph",
               file_.name(),
               labels.named() ? excerpt(labels.names[node])
                              : std::to_string(labels.number(node) + shift));
      }
      communities.memberships.set(node, own);
    }
    graph_.degrees.resize(communities.memberships.nodes(), 0);
    return communities;
  }

  TextFile file_;
  Table table_;
  Graph& graph_;
  Node known_;
  Communities result_;
  bool in_node_order_ = false;
  Fields row_;
  Dictionary isolated_;
};

}  // namespace

Buffer<Degree> read_values(const std::string& path, std::string_view what, std::size_t budget) {
  TextFile file(InputFile(path, budget));
  const std::string noun = fmt::format("a {}", what);
  Buffer<Degree> values =
      is_one_line(file.sample()) ? read_one_line(file, noun) : read_rows(file, what, noun);
  if (values.empty()) refuse("{} is empty. Write one {} a line", file.name(), what);
  if (values.size() > kMaxNodes) refuse("{} has more than {} values", file.name(), kMaxNodes);
  values.shrink_to_fit();
  return values;
}

Communities read_communities(const std::string& path, Graph& graph) {
  return CommunityReader(path, graph).run();
}

}  // namespace lfrgen
