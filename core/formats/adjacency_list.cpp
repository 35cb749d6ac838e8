// A node and its neighbours on each line. An edge may stand in the lines of one end or of both.

#include <set>

#include "core/formats/reading/detection.hpp"
#include "core/formats/reading/id_reader.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {
namespace {

/// We write it first, since short lists look like weighted edges.
constexpr std::string_view kMark = "# adjacency list";

/// As in "7: 2 3", or "7: 2, 3".
bool has_colons(const std::vector<std::string_view>& lines) {
  return !lines.empty() && std::all_of(lines.begin(), lines.end(), [](std::string_view line) {
    line = trimmed(line);
    return line.substr(0, line.find_first_of(" \t")).ends_with(':');
  });
}

bool is_marked(const TextFile::Sample& sample) {
  return !sample.lines.empty() && trimmed(sample.lines.front()) == kMark;
}

/// Only numbers show what is a heading above them.
Choice header_of(const TextFile::Sample& sample, Choice given) {
  if (given != Choice::kAuto) return given;
  const std::vector<std::string_view> lines = sample.content();
  const auto numeric =
      static_cast<std::size_t>(std::count_if(lines.begin(), lines.end(), [](std::string_view line) {
        return is_digit(trimmed(line).front());
      }));
  return !is_marked(sample) && lines.size() > 2 && numeric + 1 == lines.size() ? Choice::kAuto
                                                                               : Choice::kNo;
}

void parse_adjacency_list(TextFile& file, const ReadOptions& options, Arcs& arcs) {
  const TextFile::Sample sample = file.sample_of_content();
  const bool colons = !is_marked(sample) && has_colons(sample.content());
  Table table(file, 1, colons ? Choice::kNo : header_of(sample, options.header),
              colons || is_marked(sample) ? std::optional(kBlanks) : std::nullopt);
  const auto bare = [&](std::string_view field) {
    if (!colons) return field;
    field.remove_prefix(field.starts_with('[') ? 1 : 0);
    return field.substr(0, field.find_last_not_of(":,]") + 1);
  };
  std::vector<std::string_view> first_ids;
  for (const Fields& row : table.first_rows())
    std::transform(row.begin(), row.end(), std::back_inserter(first_ids), bare);
  std::erase(first_ids, "");
  IdReader ids(file, arcs, options.names, first_ids);
  const auto visit = [&](std::string_view field, Count index) {
    if (index == 0) ids.start_at(bare(field));
    if (index > 0 && !bare(field).empty()) ids.add_arc_to(bare(field));
  };
  table.for_each_field(visit, [](Count /*fields*/) {});
  ids.flush();
}

/// What tells lists of neighbours from edges with further columns.
struct Evidence {
  explicit Evidence(std::span<const Fields> rows) : numeric(parse_whole(rows.front()[0])) {
    std::size_t repeating = 0;
    for (const Fields& row : rows) {
      heads.insert(row[0]);
      const std::set<std::string_view> own(row.begin(), row.end());
      repeating += own.size() < row.size() ? 1 : 0;
      for (std::size_t i = 0; i < row.size(); ++i) take(row[i], i);
      like_ids &= !row.had_attributes();
      if (&row != &rows.back()) widths.insert(row.size());  // The last may be truncated.
    }
    like_ids &= 10 * repeating <= rows.size();
    distinct_heads = heads.size() == rows.size();
  }

  void take(std::string_view field, std::size_t column) {
    like_ids &= numeric ? parse_whole(field).has_value() : !is_number(field);
    if (column == 1) seconds.insert(field);
    if (column >= 2) further.push_back(field);
    if (column < 2) largest = std::max(largest, parse_whole(field).value_or(0));
  }

  bool are_heads(const auto& fields) const {
    return std::all_of(fields.begin(), fields.end(),
                       [&](std::string_view field) { return heads.contains(field); });
  }

  /// Weights repeat, and times are far larger than ids.
  bool further_are_spread_like_ids() const {
    const auto near = static_cast<std::size_t>(std::count_if(
        further.begin(), further.end(),
        [&](std::string_view field) { return parse_whole(field).value_or(0) / 2 <= largest; }));
    const std::size_t distinct = std::set(further.begin(), further.end()).size();
    return 5 * near >= 4 * further.size() && 2 * distinct > heads.size();
  }

  bool numeric;
  bool like_ids = true;
  bool distinct_heads = false;
  Count largest = 0;
  std::set<std::size_t> widths;
  std::set<std::string_view> heads;
  std::set<std::string_view> seconds;
  std::vector<std::string_view> further;
};

Fit fit_adjacency_list(const Preview& preview) {
  if (is_marked(preview.sample)) return Fit::kMarked;
  if (preview.lines.size() > 1 && has_colons(preview.lines)) return Fit::kCertain;
  const auto is_long = [](const Fields& row) { return row.size() > 2; };
  const auto as_edges = preview.layout.all_rows();
  if (std::none_of(as_edges.begin(), as_edges.end(), is_long)) return Fit::kPossible;
  const Layout layout(preview.sample, 1, header_of(preview.sample, preview.options.header));
  const auto rows = layout.first_rows();
  if (rows.empty()) return Fit::kPossible;
  const Evidence found(rows);
  if (!found.like_ids || found.further.empty()) return Fit::kPossible;
  const bool whole = preview.sample.whole_file;
  const std::size_t widest =
      std::max(rows.back().size(), found.widths.empty() ? 0 : *found.widths.rbegin());
  if (!found.distinct_heads)
    return found.numeric && found.widths.size() >= 3 && widest >= 5 ? Fit::kPlausible
                                                                    : Fit::kPossible;
  const bool closed = whole && found.are_heads(found.further);
  const bool unlike_edges = found.widths.size() >= 3 || found.widths.contains(1);
  if (unlike_edges && layout.headings() == 0 &&
      (whole ? closed && found.are_heads(found.seconds) : found.numeric))
    return Fit::kCertain;
  const bool ragged = found.widths.size() > 1 ||
                      (found.widths.size() == 1 && !found.widths.contains(rows.back().size()));
  if (layout.headings() > 0 && !ragged) return Fit::kPossible;
  const bool plausible = unlike_edges || closed || widest >= 6 || (ragged && found.numeric) ||
                         (!whole && found.further_are_spread_like_ids());
  return plausible ? Fit::kPlausible : Fit::kPossible;
}

// As NetworkX does, it lists each edge once and gives every node a line.
void write_adjacency_list(GraphWriter& writer) {
  writer.write(fmt::format("{}\n", kMark));
  writer.write_rows([&](Node node, std::span<const Node> row, std::string& text) {
    writer.labels().append_id(text, node, append_field);
    for (const Node neighbour : row)
      writer.labels().append_id(text += ' ', neighbour, append_field);
    text += '\n';
  });
}

}  // namespace

constinit const Format kAdjacencyList{
    .name = "adjlist",
    .description = "an adjacency list",
    .other_names = {"adjacency-list"},
    .extension = ".adjlist",
    .telling_endings = {".adjlist", ".adj"},
    .holds_isolated_nodes = true,
    .read_text = parse_adjacency_list,
    .fit = fit_adjacency_list,
    .write = write_adjacency_list,
    .expected_bytes = [](Node nodes,
                         Count edges) { return bytes_of_pairs(nodes, edges + nodes) / 2; },
};

}  // namespace lfrgen
