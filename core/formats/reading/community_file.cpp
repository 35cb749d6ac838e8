#include "core/formats/reading/community_file.hpp"

#include <set>

#include "core/formats/text/words.hpp"
#include "core/graph/bitmap.hpp"

namespace lfrgen {
namespace {

constexpr std::string_view kIfMembers =
    "If each line lists the members of a community, pass --input-community-format members";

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

/// Collects *seats*, each a node and a community. One spare node follows the graph's own: the last
/// of a file that counts from 1.
class CommunityReader {
 public:
  CommunityReader(TextFile& file, Graph& graph, Context context)
      : file_(file),
        graph_(graph),
        context_(context),
        known_(graph.nodes()),
        seats_(context.share(0.25)) {}

  Communities read_nodes() {
    Table table(file_, 1, Choice::kAuto);
    const auto rows = table.first_rows();
    const bool in_node_order =
        std::all_of(rows.begin(), rows.end(), [](const Fields& row) { return row.size() == 1; });
    const bool indexed = table.first_column() == 1 && table.header().size() > 2;
    const std::size_t column = table.node_column().value_or(indexed ? 1 : 0);
    std::vector<Community> own;
    Fields row;
    for (Node line = 0; table.next(row); ++line, own.clear()) {
      if (!in_node_order && looks_like_total(row) && !find_node(graph_, row[column])) continue;
      if (in_node_order && row.size() != 1)
        file_.reject("expected one community, as on the lines before");
      const Node node = in_node_order ? node_at(line) : node_named(row[column]);
      for (std::size_t i = 0; i < row.size(); ++i) {
        // The original generator puts a tab after the node, and spaces between its communities.
        if (in_node_order || (i != column && holds_communities(table, i)))
          result_.add_named(row[i], " ", own);
      }
      if (own.empty()) file_.reject("the node has no community. Fill it in. {}", kIfMembers);
      for (const Community community : own) add(node, community);
    }
    return finish(true);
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
    batcher_.flush();
    if (guessed && distinct_heads >= known_ && seats_.size() > result_.count) {
      refuse(
          "{} is ambiguous: a line could be a node and its communities (--input-community-format "
          "nodes) or the members of a community (--input-community-format members). Pass the one "
          "that it is",
          file_.name());
    }
    if (graph_.labels.positional && !has_zero_ && !has_last_ && result_.count > 0) {
      refuse(
          "{} has neither node 0 nor node {}, so it could count from 0 or from 1. Add the first or "
          "the last node on a line of its own",
          file_.name(), known_);
    }
    return finish(false);
  }

 private:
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
    if (!graph_.labels.named() && !parse_whole(id))
      file_.reject("the node {} is not a number like those in the graph", excerpt(id));
    if (Count{known_} + isolated_.size() >= kMaxNodes)
      file_.reject("there are more than {} nodes", kMaxNodes);
    return known_ + 1 + isolated_.add(id);
  }

  void add(Node node, Community community) {
    has_zero_ |= node == 0;
    has_last_ |= node == known_;
    batcher_.push(make_word(node, community));
  }

  void store(std::span<const Word> seats) {
    seats_.append(seats);
    context_.progress.check();
    check_room(0);
  }

  void check_room(std::size_t lists) const {
    // What a few thousand names take is within the allowance beside the budget.
    const std::size_t bytes = lists + result_.names.memory() + isolated_.memory();
    if (bytes > context_.memory / 2 + 8 * kMiB)
      refuse("the communities in {} do not fit the budget. Raise --memory by {} or more",
             file_.name(), format_bytes(4 * bytes));
  }

  [[noreturn]] void refuse_missing(Node node, Node shift) const {
    const NodeLabels& labels = graph_.labels;
    refuse(
        "{} gives no community for node {}. List every node, with the ids of the graph. {}",
        file_.name(),
        labels.named() ? excerpt(labels.names[node]) : std::to_string(labels.number(node) + shift),
        kIfMembers);
  }

  Communities finish(bool complete) {
    if (has_zero_ && has_last_)
      refuse("{} lists nodes 0 and {}, but the graph has only {} nodes", file_.name(), known_,
             known_);
    const Node shift = has_last_ ? 1 : 0;
    const Node nodes = known_ + isolated_.size();
    batcher_.flush();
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
      result_.memberships.set(node, own);
      check_room(result_.memberships.memory() - sizeof(Community) * nodes);
    }
    graph_.resize(nodes);
    return std::move(result_);
  }

  TextFile& file_;
  Graph& graph_;
  Context context_;
  Node known_;
  WordList seats_;
  std::function<void(std::span<const Word>)> store_ =
      std::bind_front(&CommunityReader::store, this);
  WordBatcher batcher_{store_};
  bool has_zero_ = false;
  bool has_last_ = false;
  Communities result_;
  Dictionary isolated_;
};

}  // namespace

Communities read_communities(const std::string& path, std::optional<CommunityLayout> layout,
                             Graph& graph, Context context) {
  TextFile file(InputFile(path, context.memory));
  const bool members =
      layout ? layout == CommunityLayout::kMembers : lists_members(file, path, graph);
  CommunityReader reader(file, graph, context);
  return members ? reader.read_members(!layout) : reader.read_nodes();
}

}  // namespace lfrgen
