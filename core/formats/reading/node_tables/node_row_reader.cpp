#include "core/formats/reading/node_tables/node_row_reader.hpp"

#include "core/formats/reading/edge_lists/plain_pairs.hpp"
#include "core/formats/reading/ids/id_reader.hpp"
#include "core/formats/text/words.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kChunkBytes = 128 * kKiB;

/// All cells below the first row. That row has a node too if it is like those: it starts with a
/// name as they do, and its label is a number or one of theirs.
std::set<std::string, std::less<>> likely_nodes_of(const TextFile::Sample& sample) {
  const Layout layout(sample, {1, Choice::kNo});
  const std::span<const Fields> rows = layout.all_rows();
  std::set<std::string, std::less<>> words;
  if (rows.empty()) return words;
  for (const Fields& row : rows.subspan(1)) words.insert(row.begin(), row.end());
  const Fields& top = rows.front();
  if (!is_number(rows.back()[0]) && (is_number(top[1]) || words.contains(top[1])))
    words.emplace(top[0]);
  return words;
}

}  // namespace

NodeRowReader::NodeRowReader(TextFile& file, const CommunityReading& how, Seats& seats)
    : file_(file),
      seats_(seats),
      known_(seats.known()),
      likely_nodes_(known_ == nullptr ? likely_nodes_of(file.sample_of_content())
                                      : decltype(likely_nodes_)()),
      rows_(
          file, how.columns, [&](std::string_view id) { return is_node(id); },
          known_ == nullptr || known_->labels.named(), how.layout.has_value()),
      by_vertex_(goes_by_vertices()) {
  if (known_ == nullptr && rows_.has_ids() && has_names(how.names)) seats.expect_names();
}

bool NodeRowReader::is_node(std::string_view id) const {
  if (known_ != nullptr) return known_->find(id).has_value();
  return is_number(id) || likely_nodes_.contains(id);
}

bool NodeRowReader::has_names(Choice given) const {
  std::vector<std::string_view> ids;
  for (const Fields& row : rows_.head().rows) {
    if (rows_.ends_at(row)) break;
    ids.push_back(rows_.node_of(row));
  }
  return given == Choice::kAuto ? are_names(ids) : given == Choice::kYes;
}

/// Whether the file knows the labelled nodes of a Pajek network by their numbers.
bool NodeRowReader::goes_by_vertices() const {
  if (known_ == nullptr || !known_->has_vertices || known_->labels.positional) return false;
  if (rows_.vertices() || rows_.is_from_infomap()) return true;
  const auto rows = rows_.head().rows;
  return known_->labels.named() &&
         (!rows_.has_ids() || std::all_of(rows.begin(), rows.end(), [&](const Fields& row) {
           return parse_whole(rows_.node_of(row)) && !is_node(rows_.node_of(row));
         }));
}

Node NodeRowReader::node_of_vertex(Count place) const {
  return known_->vertices.empty() ? static_cast<Node>(place) : known_->vertices[place];
}

void NodeRowReader::read() {
  const std::optional<Count> vertices = rows_.vertices();
  if (vertices && known_ != nullptr && *vertices != known_->count)
    file_.reject("the partition has {} vertices, and {} {} nodes", *vertices, known_->owner(),
                 known_->count);
  if ((rows_.is_plain() || !rows_.has_ids()) && !seats_.has_names() && !by_vertex_)
    read_plain_lines();
  for (std::string_view line; file_.next_line(line);) read_line(line);
  rows_.table().finish();
  if (vertices && known_ == nullptr && *vertices != places_)
    refuse("{} announces {} vertices, and has {}. Is it truncated?", file_.name(), *vertices,
           places_);
}

void NodeRowReader::read_plain_lines() {
  struct Chunk {
    PlainPairs pairs;
    /// The lines that have been parsed but not taken.
    std::string_view text;
    Count lines = 0;
  };
  std::vector<Chunk> chunks(std::min<std::size_t>(2 * worker_count(), 8));
  const auto produce = [&](std::size_t token) {
    chunks[token].pairs.assign(file_.next_lines(kChunkBytes));
    return !chunks[token].pairs.rest.empty();
  };
  const auto parse = [&, delimiter = rows_.table().delimiter()](std::size_t token) {
    auto& [pairs, text, lines] = chunks[token];
    text = pairs.rest;
    lines = rows_.has_ids() ? pairs.parse_labelled_nodes(delimiter, rows_.has_open_end())
                            : pairs.parse_labels();
    text.remove_suffix(pairs.rest.size());
  };
  const auto consume = [&](std::size_t token) {
    for (auto& [pairs, text, lines] = chunks[token];; parse(token)) {
      if (lines > 0 && !take_plain(pairs, lines)) read_lines(text);
      if (pairs.rest.empty()) return;
      file_.count_lines(1);
      read_line(take_line(pairs.rest));
    }
  };
  ordered_pipeline(chunks.size(), produce, parse, consume);
}

bool NodeRowReader::take_plain(PlainPairs& chunk, Count lines) {
  const std::span<Word> seats(chunk.arcs.data(), chunk.plain);
  if (rows_.table().is_inside_cell() ||
      !(rows_.has_ids() ? seats_.add_numbered(seats, chunk.largest)
                        : seats_.add_placed(seats, places_)))
    return false;
  file_.count_lines(lines);
  places_ += lines;
  return true;
}

void NodeRowReader::read_lines(std::string_view lines) {
  while (!lines.empty()) {
    file_.count_lines(1);
    read_line(take_line(lines));
  }
}

void NodeRowReader::read_line(std::string_view line) {
  const Table::Line kind = has_ended_ ? Table::Line::kOther : rows_.table().parse(line, row_);
  if (kind != Table::Line::kOther && !rows_.has_ids()) return read_label();
  if (kind == Table::Line::kRow) read_row();
}

void NodeRowReader::read_label() {
  const Count place = places_++;
  // Spreadsheets leave empty rows at the end.
  if (row_.size() == 0 && (known_ == nullptr || place >= known_->count)) return;
  if (row_.size() > 1) file_.reject("expected one community, as on the lines before");
  if (seats_.has_names() && !by_vertex_)
    file_.reject("{}'s nodes have names, so each line needs a node and its communities",
                 known_->owner());
  const Node code = seats_.code_at(place);
  seat(by_vertex_ ? node_of_vertex(code) : code);
}

void NodeRowReader::read_row() {
  has_ended_ = rows_.ends_at(row_);
  const std::string_view id = rows_.node_of(row_);
  const auto is_total = [&] {
    return looks_like_total(row_) && (known_ == nullptr ? !is_number(id) : !is_node(id));
  };
  if (has_ended_ || is_total()) return;
  seat(by_vertex_ ? node_of_vertex(expect_number(file_, id, 1, known_->count, "a vertex") - 1)
                  : seats_.code_of(id));
}

void NodeRowReader::seat(Node code) {
  own_.clear();
  rows_.for_each_label(row_, [&](std::string_view label) {
    seats_.communities().add_named(label, rows_.separators(), own_);
  });
  if (own_.empty()) seats_.add(code, Seats::kNone);
  for (const Community community : own_) seats_.add(code, community);
}

}  // namespace lfrgen
