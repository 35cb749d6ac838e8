#include "core/formats/reading/node_tables/members_or_nodes.hpp"

#include "core/formats/reading/node_tables/json_members.hpp"
#include "core/formats/reading/node_tables/node_rows.hpp"

namespace lfrgen {
namespace {

// A truncated list of nodes must not pass for members, so any likeness to one counts against them.
bool resembles_members(const TextFile::Sample& sample, const KnownNodes& known) {
  const Layout layout(sample, {1, Choice::kNo});
  const auto rows = layout.all_rows();
  std::set<Node> firsts;
  std::set<Node> members;
  Count fields = 0;
  Count strangers = 0;
  Count short_rows = 0;
  for (const Fields& row : rows) {
    std::set<Node> own;
    for (const std::string& field : row) {
      const auto node = known.find(field);
      if (node && !own.insert(*node).second) return false;
      strangers += node ? 0 : 1;
    }
    if (const auto node = known.find(row[0])) firsts.insert(*node);
    members.merge(own);
    fields += row.size();
    short_rows += row.size() <= 2 ? 1 : 0;
  }
  if (firsts.empty() || firsts.size() >= known.count || fields == rows.size() ||
      5 * strangers > fields)
    return false;
  if (sample.whole_file && members.size() == known.count && fields == known.count) return true;
  const bool in_order =
      firsts.size() >= 4 && *firsts.rbegin() - *firsts.begin() + 1 == firsts.size();
  return !in_order && 2 * short_rows < rows.size();
}

/// What the first rows of a file say by their cells alone.
class CellCensus {
 public:
  explicit CellCensus(const TextFile::Sample& sample)
      : layout_(sample, {1, Choice::kNo}), is_whole_(sample.whole_file) {
    for (const Fields& row : rows_) {
      const std::set<std::string_view> own(row.begin(), row.end());
      repeats_in_row_ |= own.size() < row.size();
      cells_ += row.size();
      distinct_.insert(own.begin(), own.end());
      labels_.insert(row.begin() + 1, row.end());
      pairs_ += row.size() == 2 ? 1 : 0;
      long_rows_ += row.size() > 2 ? 1 : 0;
    }
  }

  bool has_only(const KnownNodes& known) const {
    return std::all_of(distinct_.begin(), distinct_.end(),
                       [&](std::string_view id) { return known.find(id).has_value(); });
  }

  /// The members of a partition never repeat, and a cover has fewer communities than nodes.
  bool speaks_for_members() const {
    if (!allows_members() || long_rows_ == 0 || (counts_up() && rows_.size() >= kManyRows))
      return false;
    if (distinct_.size() == cells_ && 2 * pairs_ <= rows_.size()) return true;
    return 2 * long_rows_ > rows_.size() && labels_.size() > rows_.size();
  }

  /// Such a file has communities of two nodes, or nodes that are each alone in theirs.
  bool has_unrelated_pairs() const {
    return allows_members() && is_whole_ && pairs_ > 0 && distinct_.size() == cells_ &&
           !counts_up();
  }

 private:
  static constexpr std::size_t kManyRows = 100;

  /// Members are all numbers, or all names. The first row may be headings.
  bool allows_members() const {
    const auto is_whole = [](std::string_view cell) { return parse_whole(cell).has_value(); };
    bool numbered_heads = true;
    bool numbered_rest = true;
    for (const Fields& row : rows_.subspan(rows_.size() > 1 ? 1 : 0)) {
      numbered_heads = numbered_heads && is_whole(row[0]);
      numbered_rest = numbered_rest && std::all_of(row.begin() + 1, row.end(), is_whole) &&
                      (row.size() > 1 || is_whole(row[0]));
    }
    return !repeats_in_row_ && numbered_heads == numbered_rest;
  }

  bool counts_up() const {
    return rows_.size() > 1 &&
           std::adjacent_find(rows_.begin(), rows_.end(), [](const Fields& a, const Fields& b) {
             const auto number = parse_whole(a[0]);
             return !number || parse_whole(b[0]) != *number + 1;
           }) == rows_.end();
  }

  Layout layout_;
  std::span<const Fields> rows_ = layout_.all_rows();
  bool is_whole_;
  std::size_t cells_ = 0;
  std::set<std::string_view> distinct_;
  /// The cells after the first of each row.
  std::set<std::string_view> labels_;
  std::size_t pairs_ = 0;
  std::size_t long_rows_ = 0;
  bool repeats_in_row_ = false;
};

/// The name is only a hint, and a pair or a label for each node says more.
bool fits_its_name(const TextFile::Sample& sample, const KnownNodes* known) {
  const Layout layout(sample, {1});
  const auto rows = layout.first_rows();
  if (sample.whole_file &&
      (known != nullptr ? rows.size() < known->count : CellCensus(sample).has_unrelated_pairs()))
    return true;
  return std::any_of(rows.begin(), rows.end(), [](const Fields& row) { return row.size() > 2; });
}

}  // namespace

std::optional<bool> is_said_to_list_members(TextFile& file, const CommunityReading& how) {
  const TextFile::Sample sample = file.sample_of_content();
  const bool members = is_json(sample) || how.layout == CommunityLayout::kMembers;
  if (members && !how.columns.named.empty())
    refuse("{} lists members, and has no columns to name. Leave out {}", file.name(),
           how.columns.option.name);
  if (members || how.layout || !how.columns.named.empty()) return members;
  return is_marked_as_node_rows(sample) ? std::optional(false) : std::nullopt;
}

bool seems_to_list_members(TextFile& file, const std::string& path, const CommunityReading& how,
                           const KnownNodes* known) {
  const TextFile::Sample sample = file.sample_of_content();
  if (is_named_for_members(path)) return fits_its_name(sample, known);
  if (known != nullptr && !known->are_of_truth) return resembles_members(sample, *known);
  const CellCensus census(sample);
  if (known != nullptr)
    return resembles_members(sample, *known) ||
           (census.speaks_for_members() && census.has_only(*known));
  if (census.speaks_for_members()) return true;
  if (census.has_unrelated_pairs()) refuse_as_ambiguous(file, how);
  return false;
}

void refuse_as_ambiguous(const TextFile& file, const CommunityReading& how) {
  refuse(
      "{0} is ambiguous: a line could be a node and its communities ({1} nodes) or the members of "
      "a community ({1} members). Pass the one that it is",
      file.name(), how.columns.layout_option);
}

}  // namespace lfrgen
