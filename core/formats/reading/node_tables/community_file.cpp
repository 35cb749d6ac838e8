#include "core/formats/reading/node_tables/community_file.hpp"

#include "core/formats/reading/ids/id_reader.hpp"
#include "core/formats/reading/node_tables/json_members.hpp"
#include "core/formats/reading/node_tables/members_or_nodes.hpp"
#include "core/formats/reading/node_tables/node_row_reader.hpp"
#include "core/formats/text/words.hpp"
#include "core/graph/bitmap.hpp"

namespace lfrgen {
namespace {

void for_each_member(TextFile& file, Choice header,
                     FunctionRef<void(std::string_view, Count)> visit,
                     FunctionRef<void(Count)> end_list) {
  if (is_json(file.sample_of_content())) return read_json_members(file, visit, end_list);
  Table(file, {1, header}).for_each_field(visit, end_list);
}

/// Gives each list a community. `code_of` takes a member's id and its number in the list.
void seat_members(TextFile& file, Seats& seats,
                  FunctionRef<Node(std::string_view, Count)> code_of) {
  Community& count = seats.communities().count;
  const auto visit = [&](std::string_view id, Count index) {
    seats.add(code_of(id, index), count);
  };
  for_each_member(file, Choice::kNo, visit, [&](Count /*members*/) {
    if (++count == kMaxNodes) file.reject("there are more than {} communities", kMaxNodes);
  });
}

/// Rows of nodes that were taken for members make nearly as many lists as nodes, which overlap.
void check_lists(const TextFile& file, const CommunityReading& how, bool guessed, Count lists,
                 Count seats, Count nodes) {
  constexpr Count kTellingLists = 10;
  if (how.layout || 2 * lists <= nodes || seats <= nodes || lists < std::min(kTellingLists, nodes))
    return;
  if (guessed) refuse_as_ambiguous(file, how);
  if (seats == 2 * lists && lists >= kTellingLists) {
    refuse(
        "{} has only pairs. If each is a node and its community, write them as the lines of a "
        "table. If they are communities, pass {} members",
        file.name(), how.columns.layout_option);
  }
}

/// By the members at the file's top.
bool has_named_members(const TextFile::Sample& sample) {
  const Layout layout(sample, {1, Choice::kNo});
  std::vector<std::string_view> ids;
  for (const Fields& row : layout.all_rows()) ids.insert(ids.end(), row.begin(), row.end());
  return are_names(ids);
}

/// For a file that alone says which nodes there are. In JSON, the first id tells names from
/// numbers.
void seat_own_members(TextFile& file, Choice names, Seats& seats) {
  const TextFile::Sample sample = file.sample_of_content();
  bool first_id_tells = names == Choice::kAuto && is_json(sample);
  if (names == Choice::kAuto ? !first_id_tells && has_named_members(sample) : names == Choice::kYes)
    seats.expect_names();
  seat_members(file, seats, [&](std::string_view id, Count /*index*/) {
    if (std::exchange(first_id_tells, false) && are_names({&id, 1})) seats.expect_names();
    return seats.code_of(id);
  });
}

/// Reads a file whose nodes are known, and refuses one that is likelier to be a mistake than meant.
class KnownNodeReader {
 public:
  KnownNodeReader(TextFile& file, const CommunityReading& how, const KnownNodes& known,
                  Context context)
      : file_(file), how_(how), known_(known), seats_(file, known, context) {}

  /// A guess is checked once the whole file is known.
  Communities read_members(bool guessed) {
    Bitmap heads(Count{known_.count} + 1);
    Count distinct_heads = 0;
    seat_members(file_, seats_, [&](std::string_view id, Count index) {
      const Node code = seats_.code_of(id);
      if (index == 0 && code <= known_.count && !heads.test(code)) {
        heads.set(code);
        ++distinct_heads;
      }
      return code;
    });
    if (guessed && distinct_heads >= known_.count && seats_.size() > seats_.communities().count)
      refuse_as_ambiguous(file_, how_);
    auto [communities, absent] = seats_.finish(true);
    if (known_.are_of_truth)
      check_lists(file_, how_, guessed, communities.count, seats_.size(), known_.count);
    if (known_.count > 0 && absent.count == known_.count && communities.count > 0)
      refuse_strangers();
    return std::move(communities);
  }

  Communities read_rows() {
    NodeRowReader reader(file_, how_, seats_);
    reader.read();
    auto [communities, absent] = seats_.finish(reader.rows().has_ids());
    if (absent.count > 0) judge(reader.rows(), absent, communities);
    communities.dissolve(how_.no_community);
    return std::move(communities);
  }

 private:
  [[noreturn]] void refuse_strangers() const {
    std::string id;
    known_.labels.append_id(id, 0, append_verbatim);
    refuse("{} has none of the graph's nodes, such as {}. Use the same ids in both files",
           file_.name(), excerpt(id));
  }

  std::string if_partial() const {
    return fmt::format("If nodes without a line are in no community, pass {} nodes",
                       how_.columns.layout_option);
  }
  std::string if_members() const {
    return fmt::format("If each line lists the members of a community, pass {} members",
                       how_.columns.layout_option);
  }

  /// Whether every cell at the top is a node, and none comes twice in a row.
  bool has_only_members(const TableHead& head) const {
    return std::ranges::all_of(head.rows, [&](const Fields& row) {
      return std::set<std::string_view>(row.begin(), row.end()).size() == row.size() &&
             std::all_of(row.begin(), row.end(),
                         [&](const std::string& id) { return known_.find(id).has_value(); });
    });
  }

  /// The same, and either some rows are long or the labels hardly repeat.
  bool could_list_members(const TableHead& head) const {
    const auto labelled = static_cast<std::size_t>(
        std::ranges::count_if(head.rows, [](const Fields& row) { return row.size() > 1; }));
    return has_only_members(head) &&
           (head.width() > 2 || 2 * head.column(1).values().size() > labelled);
  }

  /// A clustering may leave out any nodes, but not by being laid out in another way.
  void judge_clustering(const TableHead& head, Count listed, Count clusters) const {
    if (2 * listed <= known_.count && seats_.size() >= 2 * listed && clusters > listed) {
      refuse(
          "{} would put only {} of {} nodes in {} clusters. {}. If the nodes are in another "
          "column, name it with {} {}. {}",
          file_.name(), listed, known_.count, clusters, if_members(), how_.columns.option.name,
          how_.columns.option.roles, if_partial());
    }
    if (3 * clusters > 2 * seats_.size() && has_only_members(head))
      refuse_as_ambiguous(file_, how_);
  }

  /// Nodes without a line are in no community, unless a likelier cause is a mistake.
  void judge(const NodeRows& rows, const Seats::Absent& absent, Communities& communities) const {
    const bool has_strangers = communities.added_nodes.size() > 0;
    if (absent.count == known_.count) {
      if (known_.are_of_truth) return;
      has_strangers ? refuse_strangers() : refuse("{} lists no node", file_.name());
    }
    const std::string fact =
        fmt::format("{} gives no community for node {}", file_.name(), absent.first);
    if (!rows.has_ids())
      refuse("{}. Is it truncated? Give each node a line. {}", fact, if_members());
    if (how_.layout) return;
    if (has_strangers) {
      refuse(
          "{}, and has the node {} that the graph lacks. Do both files count from the same "
          "number? {}",
          fact, excerpt(communities.added_nodes[0]), if_partial());
    }
    const bool is_told =
        rows.head().is_headed() || rows.is_from_infomap() || !how_.columns.named.empty();
    if (known_.are_of_truth) {
      if (!is_told) judge_clustering(rows.head(), known_.count - absent.count, communities.count);
    } else if (!is_told && (absent.are_last || could_list_members(rows.head()))) {
      refuse("{}. Is it truncated? {}. {}", fact, if_partial(), if_members());
    }
    if (absent.are_last)
      communities.warning =
          fmt::format("{} or any after it. Is it truncated? {}", fact, if_partial());
  }

  TextFile& file_;
  const CommunityReading& how_;
  const KnownNodes& known_;
  Seats seats_;
};

/// Nothing if there are fewer ids than their largest calls for.
std::optional<Node> count_as(bool members, const std::string& path, const CommunityReading& how) {
  TextFile file(path);
  Count listed = 0;
  Count largest = 0;
  bool has_zero = false;
  const auto count = [&](Count node) {
    ++listed;
    largest = std::max(largest, node);
    has_zero |= node == 0;
  };
  const auto visit = [&](std::string_view id, Count /*index*/) {
    count(expect_number(file, id, 0, kMaxNodes - 1, "a node"));
  };
  if (members) {
    for_each_member(file, Choice::kAuto, visit, [](Count /*members*/) {});
  } else {
    const auto is_node = [](std::string_view id) { return is_number(id); };
    NodeRows rows(file, how.columns, is_node, false, true);
    for (Fields row; rows.table().next(row, !rows.has_ids()) && !rows.ends_at(row);) {
      if (!rows.has_ids()) count(listed);
      if (rows.has_ids() && !looks_like_total(row)) visit(rows.node_of(row), 0);
    }
  }
  const Count nodes = largest + (has_zero ? 1 : 0);
  if (nodes < 2 || nodes > std::min(listed, kMaxNodes)) return std::nullopt;
  return static_cast<Node>(nodes);
}

}  // namespace

Communities read_communities(const std::string& path, const CommunityReading& how,
                             const KnownNodes& known, Context context, Digest* digest) {
  TextFile file(InputFile(path, context.memory, false, digest));
  const std::optional<bool> said = is_said_to_list_members(file, how);
  const bool members = said ? *said : seems_to_list_members(file, path, how, &known);
  KnownNodeReader reader(file, how, known, context);
  return members ? reader.read_members(!said) : reader.read_rows();
}

Communities read_communities(const std::string& path, const CommunityReading& how, Graph& graph,
                             Context context, Digest* digest) {
  Communities communities = read_communities(path, how, graph.known_nodes(), context, digest);
  graph.resize(communities.memberships.nodes());
  return communities;
}

Communities read_communities_alone(const std::string& path, const CommunityReading& how,
                                   NodeLabels& labels, Context context) {
  InputFile input(path, context.memory);
  const Count size_hint = input.size_hint;
  TextFile file(std::move(input));
  Seats seats(file, size_hint, context);
  const std::optional<bool> said = is_said_to_list_members(file, how);
  if (said ? !*said : !seems_to_list_members(file, path, how, nullptr)) {
    NodeRowReader reader(file, how, seats);
    reader.read();
    Communities communities = seats.finish_alone(reader.rows().has_ids(), labels);
    if (!said && communities.count > communities.memberships.nodes())
      refuse_as_ambiguous(file, how);
    communities.dissolve(how.no_community);
    return communities;
  }
  seat_own_members(file, how.names, seats);
  Communities communities = seats.finish_alone(true, labels);
  check_lists(file, how, !said, communities.count, seats.size(), communities.memberships.nodes());
  return communities;
}

Node count_listed_nodes(const std::string& path, const CommunityReading& how) {
  TextFile file(path);
  const std::optional<bool> said = is_said_to_list_members(file, how);
  const bool members = said.value_or(is_named_for_members(path));
  std::optional<Node> nodes = count_as(members, path, how);
  if (!nodes && !said && !members) nodes = count_as(true, path, how);
  if (nodes) return *nodes;
  refuse(
      "{} does not list two or more nodes that count from 0 or 1. If it leaves some out, give "
      "--nodes",
      path);
}

}  // namespace lfrgen
