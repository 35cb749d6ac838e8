#include "core/formats/reading/node_tables/community_file.hpp"

#include <set>

#include "core/formats/reading/edge_lists/plain_pairs.hpp"
#include "core/formats/text/words.hpp"
#include "core/graph/bitmap.hpp"

namespace lfrgen {
namespace {

constexpr std::string_view kIfMembers =
    "If each line lists the members of a community, pass --input-community-format members";

/// The seat of a node that is listed without a community.
constexpr Community kNone = ~Community{0};

/// Where the graph has only positions, the file may count from 0 or from 1.
std::optional<Node> find_node(const Graph& graph, std::string_view id) {
  if (!graph.labels.positional) return graph.labels.find(id, graph.nodes());
  const auto number = parse_whole(id);
  return number && *number <= graph.nodes() ? std::optional(static_cast<Node>(*number))
                                            : std::nullopt;
}

// A truncated list of nodes must not pass for members, so any likeness to one counts against them.
bool resembles_members(const TextFile::Sample& sample, const Graph& graph) {
  const Layout layout(sample, 1, Choice::kNo);
  const auto rows = layout.all_rows();
  std::set<Node> firsts;
  std::set<Node> members;
  Count fields = 0;
  Count strangers = 0;
  Count short_rows = 0;
  for (const Fields& row : rows) {
    std::set<Node> own;
    for (const std::string& field : row) {
      const auto node = find_node(graph, field);
      if (node && !own.insert(*node).second) return false;
      strangers += node ? 0 : 1;
    }
    if (const auto node = find_node(graph, row[0])) firsts.insert(*node);
    members.merge(own);
    fields += row.size();
    short_rows += row.size() <= 2 ? 1 : 0;
  }
  if (firsts.empty() || firsts.size() >= graph.nodes() || fields == rows.size() ||
      5 * strangers > fields)
    return false;
  if (sample.whole_file && members.size() == graph.nodes() && fields == graph.nodes()) return true;
  const bool in_order =
      firsts.size() >= 4 && *firsts.rbegin() - *firsts.begin() + 1 == firsts.size();
  return !in_order && 2 * short_rows < rows.size();
}

/// The name is only a hint, and a pair or a label for each node says more.
bool lists_members(TextFile& file, const std::string& path, const Graph& graph) {
  const TextFile::Sample sample = file.sample_of_content();
  if (!is_named_for_members(path)) return resembles_members(sample, graph);
  const Layout layout(sample, 1, Choice::kAuto);
  const auto rows = layout.first_rows();
  if (sample.whole_file && rows.size() < graph.nodes()) return true;
  return std::any_of(rows.begin(), rows.end(), [](const Fields& row) { return row.size() > 2; });
}

bool has_one_field(std::span<const Fields> rows) {
  return std::all_of(rows.begin(), rows.end(), [](const Fields& row) { return row.size() == 1; });
}

std::size_t column_of_nodes(const Table& table) {
  const bool indexed = table.first_column() == 1 && table.header().size() > 2;
  return table.node_column().value_or(indexed ? 1 : 0);
}

/// Whether the sample has only nodes in no community, as we write them: each id and a blank.
bool starts_homeless(const TextFile::Sample& sample, const Graph& graph) {
  Node next = 0;
  for (const std::string& line : sample.lines) {
    if (!line.ends_with(' ') || find_node(graph, trimmed(line)) != next++) return false;
  }
  return !sample.whole_file;
}

/// Collects *seats*, each a node and a community. One spare node follows the graph's own: the last
/// of a file that counts from 1.
class CommunityReader {
 public:
  CommunityReader(TextFile& file, CommunityReading how, Graph& graph, Context context)
      : file_(file),
        how_(how),
        graph_(graph),
        context_(context),
        known_(graph.nodes()),
        seats_(context.share(0.25)) {}

  Communities read_nodes() {
    const bool lists_ids = starts_homeless(file_.sample_of_content(), graph_);
    Table table(file_, 1, Choice::kAuto);
    if (!lists_ids && has_one_field(table.first_rows())) return read_labels(table);
    const std::size_t column = column_of_nodes(table);
    const bool may_be_plain = column == 0 && !graph_.labels.named() && !table.has_spacers() &&
                              holds_communities(table, 1);
    PlainPairs chunk;
    for (std::string_view lines; may_be_plain && !(lines = file_.next_lines(64 * kKiB)).empty();) {
      if (take_plain(chunk, lines, table.delimiter())) continue;
      while (!lines.empty()) {
        file_.count_lines(1);
        read_node(table, column, take_line(lines));
      }
    }
    for (std::string_view line; file_.next_line(line);) read_node(table, column, line);
    return finish(!is_partial());
  }

  /// A guess is checked once the whole file is known.
  Communities read_members(bool guessed) {
    Table table(file_, 1, Choice::kNo);
    Bitmap heads(Count{known_} + 1);
    Count distinct_heads = 0;
    const auto visit = [&](std::string_view id, Count index) {
      const Node node = node_named(id);
      add(node, result_.count);
      if (index > 0 || node > known_ || heads.test(node)) return;
      heads.set(node);
      ++distinct_heads;
    };
    table.for_each_field(visit, [&](Count /*members*/) {
      if (++result_.count == kMaxNodes)
        file_.reject("there are more than {} communities", kMaxNodes);
    });
    collector_.flush();
    if (guessed && distinct_heads >= known_ && seats_.size() > result_.count) {
      refuse(
          "{} is ambiguous: a line could be a node and its communities (--input-community-format "
          "nodes) or the members of a community (--input-community-format members). Pass the one "
          "that it is",
          file_.name());
    }
    return finish(false);
  }

 private:
  bool is_partial() const { return how_.may_be_partial && how_.layout; }

  Communities read_labels(Table& table) {
    table.node_column();
    for (Node line = 0; table.next(row_); ++line, own_.clear()) {
      if (row_.size() != 1) file_.reject("expected one community, as on the lines before");
      const Node node = node_at(line);
      result_.add_named(row_[0], " ", own_);
      if (own_.empty()) reject_homeless();
      for (const Community community : own_) add(node, community);
    }
    return finish(true);
  }

  void read_node(const Table& table, std::size_t column, std::string_view line) {
    if (!table.parse(line, row_) || (looks_like_total(row_) && !find_node(graph_, row_[column])))
      return;
    const Node node = node_named(row_[column]);
    own_.clear();
    for (std::size_t i = 0; i < row_.size(); ++i) {
      // The original generator puts a tab after the node, and spaces between its communities.
      if (i != column && holds_communities(table, i)) result_.add_named(row_[i], " ", own_);
    }
    // The blank tells an empty list from a line that was cut off.
    const bool is_empty_list =
        line.ends_with(' ') && (table.delimiter() == kBlanks || table.delimiter() == '\t');
    if (own_.empty() && !is_empty_list && !is_partial()) reject_homeless();
    if (own_.empty()) add(node, kNone);
    for (const Community community : own_) add(node, community);
  }

  /// Takes the lines if all are a node of the graph and one small number.
  bool take_plain(PlainPairs& chunk, std::string_view lines, char delimiter) {
    chunk.assign(lines);
    chunk.parse_plain(delimiter, kNoNode);
    if (std::exchange(chunk.weights, 0) > 0 || !chunk.rest.empty()) return false;
    const std::span<Edge> pairs(chunk.arcs.data(), chunk.plain);
    const NodeLabels& labels = graph_.labels;
    for (Edge& pair : pairs) {
      const Count node = labels.consecutive()
                             ? first(pair) - labels.base
                             : labels.find(Count{first(pair)}, known_).value_or(known_);
      if (node >= known_ || second(pair) > known_) return false;
      pair = make_arc(static_cast<Node>(node), second(pair));
    }
    for (const Edge pair : pairs) add(first(pair), community_numbered(second(pair)));
    file_.count_lines(pairs.size());
    return true;
  }

  Community community_numbered(Node number) {
    if (number >= by_number_.size()) by_number_.resize(Count{number} + 1, kNone);
    if (by_number_[number] == kNone) {
      own_.clear();
      result_.add_named(std::to_string(number), " ", own_);
      by_number_[number] = own_.front();
    }
    return by_number_[number];
  }

  [[noreturn]] void reject_homeless() const {
    file_.reject("the node has no community. Fill it in. {}{}", if_partial(), kIfMembers);
  }

  /// Every column does, unless a header names some for communities and this one for something else.
  static bool holds_communities(const Table& table, std::size_t column) {
    const auto is_named = [](const std::string& name) {
      return name.starts_with("communit") || name.starts_with("cluster") ||
             name.starts_with("member") || name.starts_with("modularity");
    };
    const std::vector<std::string>& header = table.header();
    if (column >= header.size() || is_named(header[column])) return true;
    return !header[column].empty() && std::none_of(header.begin(), header.end(), is_named);
  }

  Node node_at(Node line) const {
    if (graph_.labels.named())
      file_.reject("the graph's nodes have names, so each line needs a node and its communities");
    if (line >= known_) file_.reject("there are more lines than the graph's {} nodes", known_);
    return line;
  }

  Node node_named(std::string_view id) {
    if (id.empty()) file_.reject("the cell for the node is empty. Fill it in, or remove the row");
    if (graph_.labels.positional)
      return static_cast<Node>(expect_number(file_, id, 0, known_, "a node"));
    if (const auto node = graph_.labels.find(id, known_)) return *node;
    const auto number = graph_.labels.named() ? std::nullopt : parse_whole(id);
    if (!graph_.labels.named() && !number)
      file_.reject("the node {} is not a number like those in the graph", excerpt(id));
    if (Count{known_} + result_.added_nodes.size() >= kMaxNodes)
      file_.reject("there are more than {} nodes", kMaxNodes);
    return known_ + 1 + result_.added_nodes.add(number ? std::to_string(*number) : std::string(id));
  }

  void add(Node node, Community community) {
    has_zero_ |= node == 0;
    has_last_ |= node == known_;
    collector_.push(make_word(node, community));
  }

  void store(std::span<const Word> seats) {
    seats_.append(seats);
    context_.progress.check();
    check_room(0);
  }

  void check_room(std::size_t lists) const {
    // What a few thousand names take is within the allowance beside the budget.
    const std::size_t bytes = lists + result_.names.memory() + result_.added_nodes.memory();
    if (bytes > context_.memory / 2 + 8 * kMiB)
      refuse("the communities in {} do not fit the budget. Raise --memory by {} or more",
             file_.name(), format_bytes(4 * bytes));
  }

  std::string_view if_partial() const {
    return how_.may_be_partial
               ? "If such nodes are in no community, pass --input-community-format nodes. "
               : "";
  }

  [[noreturn]] void refuse_missing(Node node, Node shift) const {
    const NodeLabels& labels = graph_.labels;
    refuse(
        "{} gives no community for node {}. List every node, with the ids of the graph. {}{}",
        file_.name(),
        labels.named() ? excerpt(labels.names[node]) : std::to_string(labels.number(node) + shift),
        if_partial(), kIfMembers);
  }

  Communities finish(bool complete) {
    if (has_zero_ && has_last_)
      refuse("{} lists nodes 0 and {}, but the graph has only {} nodes", file_.name(), known_,
             known_);
    if (!complete && graph_.labels.positional && !has_zero_ && !has_last_ && result_.count > 0) {
      refuse(
          "{} has neither node 0 nor node {}, so it could count from 0 or from 1. Add the first or "
          "the last node on a line of its own",
          file_.name(), known_);
    }
    const Node shift = has_last_ ? 1 : 0;
    const Node nodes = known_ + result_.added_nodes.size();
    collector_.flush();
    release(by_number_);
    const std::size_t share = std::max(context_.memory / 2, Sorter::least_memory(seats_.size()));
    auto sorter = std::make_unique<Sorter>(Count{nodes} + 1, seats_.size(), Sorter::Shape::kEven,
                                           context_.with(share));
    seats_.drain(sorter->pusher());
    WordStream seats = stream_of(std::move(sorter));
    result_.memberships = Memberships(nodes);
    std::vector<Community> own;
    for (Node node = 0; node < nodes; ++node, own.clear()) {
      for (; !seats.empty() && upper(*seats) == node + (node < known_ ? shift : 1); ++seats)
        own.push_back(lower(*seats));
      if (own.empty() && complete) refuse_missing(node, shift);
      std::erase(own, kNone);
      result_.memberships.set(node, own);
      if (own.size() > 1) check_room(result_.memberships.memory() - sizeof(Community) * nodes);
    }
    graph_.resize(nodes);
    return std::move(result_);
  }

  TextFile& file_;
  CommunityReading how_;
  Graph& graph_;
  Context context_;
  Node known_;
  WordList seats_;
  std::function<void(std::span<const Word>)> store_ =
      std::bind_front(&CommunityReader::store, this);
  WordCollector collector_{store_};
  bool has_zero_ = false;
  bool has_last_ = false;
  Communities result_;
  Fields row_;
  std::vector<Community> own_;
  /// The community that each small number names, once it has been seen.
  Buffer<Community> by_number_;
};

/// Nothing if there are fewer ids than their largest calls for.
std::optional<Node> count_as(bool members, const std::string& path) {
  TextFile file(path);
  Table table(file, 1, Choice::kAuto);
  const std::size_t column = members ? 0 : column_of_nodes(table);
  const bool has_ids = members || !has_one_field(table.first_rows());
  Count listed = 0;
  Count largest = 0;
  bool has_zero = false;
  const auto visit = [&](std::string_view id, Count /*index*/) {
    const Count node = has_ids ? expect_number(file, id, 0, kMaxNodes - 1, "a node") : listed;
    ++listed;
    largest = std::max(largest, node);
    has_zero |= node == 0;
  };
  if (members) table.for_each_field(visit, [](Count /*members*/) {});
  for (Fields row; !members && table.next(row);) {
    if (!has_ids || !looks_like_total(row)) visit(row[column], 0);
  }
  const Count nodes = largest + (has_zero ? 1 : 0);
  if (nodes < 2 || nodes > std::min(listed, kMaxNodes)) return std::nullopt;
  return static_cast<Node>(nodes);
}

}  // namespace

Communities read_communities(const std::string& path, CommunityReading how, Graph& graph,
                             Context context) {
  TextFile file(InputFile(path, context.memory, false, how.digest));
  const bool members =
      how.layout ? how.layout == CommunityLayout::kMembers : lists_members(file, path, graph);
  CommunityReader reader(file, how, graph, context);
  return members ? reader.read_members(!how.layout) : reader.read_nodes();
}

Node count_listed_nodes(const std::string& path, std::optional<CommunityLayout> layout) {
  const bool members = layout ? layout == CommunityLayout::kMembers : is_named_for_members(path);
  std::optional<Node> nodes = count_as(members, path);
  if (!nodes && !layout && !members) nodes = count_as(true, path);
  if (nodes) return *nodes;
  refuse(
      "{} does not list two or more nodes that count from 0 or 1. If it leaves some out, give "
      "--nodes",
      path);
}

}  // namespace lfrgen
