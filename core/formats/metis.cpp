// METIS: a header, and then each node's neighbours on a line.

#include <set>

#include "core/formats/reading/arcs.hpp"
#include "core/formats/text/decimal.hpp"
#include "core/formats/text/words.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {
namespace {

struct MetisHeader {
  Node nodes = 0;
  Count edges = 0;
  /// The numbers at the start of each line: a size, and weights.
  Count node_values = 0;
  bool edge_weights = false;
};

MetisHeader read_header(TextFile& file) {
  std::string_view line;
  if (!next_content(file, line))
    refuse("{} has no METIS header, which is a line with the numbers of nodes and edges",
           file.name());
  MetisHeader header;
  header.nodes = static_cast<Node>(
      expect_number(file, take_word(line), 0, kMaxNodes, "a METIS header with a node count"));
  header.edges = expect_number(file, take_word(line), 0, Count{1} << 61, "an edge count");
  const std::string_view code = take_word(line);
  if (code.size() > 3 || code.find_first_not_of("01") != std::string_view::npos) {
    file.reject("the METIS format code {} is not up to three digits 0 or 1", excerpt(code));
  }
  const Count flags = parse_whole(code).value_or(0);
  const std::string_view weights = take_word(line);
  const Count node_weights =
      weights.empty() ? 1 : expect_number(file, weights, 0, 1000, "a number of node weights");
  header.node_values = flags / 100 + (flags / 10 % 10 == 1 ? std::max<Count>(node_weights, 1) : 0);
  header.edge_weights = flags % 10 == 1;
  return header;
}

class MetisParser {
 public:
  MetisParser(TextFile& file, Arcs& arcs)
      : file_(file), arcs_(arcs), header_(read_header(file)), header_line_(file.line_number()) {}

  void run() {
    for (TextFile::Piece piece; file_.next_piece(piece);) {
      parse(piece.text);
      if (piece.ends_line) end_line();
    }
    // Editors drop the empty line of an isolated last node. With all edges there, nothing is lost.
    const bool all_edges =
        arcs_.size() == 2 * header_.edges || arcs_.size() + loops_ == 2 * header_.edges;
    if (node_ + (all_edges ? 1 : 0) < header_.nodes) {
      file_.reject(
          "the file ends after {} of the {} nodes in its header. Is it truncated? For an edge "
          "list, pass "
          "--input-format edgelist",
          node_, header_.nodes);
    }
    if (!all_edges) {
      refuse("{}, line {}: the header has {} edges, but the lines list {} neighbours instead of {}",
             file_.name(), header_line_, header_.edges, arcs_.size(), 2 * header_.edges);
    }
    arcs_.set_positions(header_.nodes);
    arcs_.refuse_one_way = [name = file_.name(), offsets = std::move(line_offsets_)](Node from,
                                                                                     Node to) {
      const auto after =
          std::upper_bound(offsets.begin(), offsets.end(), std::pair(from, ~Count{0}));
      refuse(
          "{}, line {}: node {} lists {}, but {} does not list {}. METIS has each edge in both "
          "lines",
          name, from + std::prev(after)->second, from + 1, to + 1, to + 1, from + 1);
    };
  }

 private:
  void parse(std::string_view piece) {
    for (std::string_view word = take_word(piece); !word.empty();
         word = take_word(piece), ++words_) {
      if (node_ == header_.nodes) {
        file_.reject(
            "there are more lines than the {} nodes in the METIS header. For an edge list, pass "
            "--input-format edgelist",
            header_.nodes);
      }
      if (words_ < header_.node_values ||
          (header_.edge_weights && (words_ - header_.node_values) % 2 == 1)) {
        if (!is_number(word)) file_.reject("expected a weight, found {}", excerpt(word));
        ++arcs_.weights;
        continue;
      }
      const auto neighbour =
          static_cast<Node>(expect_number(file_, word, 1, header_.nodes, "a neighbour") - 1);
      if (arcs_.size() >= 2 * header_.edges) {
        file_.reject("there are more neighbours than the {} edges in the header allow",
                     header_.edges);
      }
      loops_ += neighbour == node_ ? 1 : 0;
      arcs_.add(node_, neighbour);
    }
  }

  void end_line() {
    if (node_ == header_.nodes) return;
    if (words_ < header_.node_values ||
        (header_.edge_weights && (words_ - header_.node_values) % 2 == 1)) {
      file_.reject("a weight that the header announces is missing. Is the file truncated?");
    }
    const Count offset = file_.line_number() - node_;
    if (line_offsets_.empty() || line_offsets_.back().second != offset)
      line_offsets_.emplace_back(node_, offset);
    ++node_;
    words_ = 0;
  }

  TextFile& file_;
  Arcs& arcs_;
  MetisHeader header_;
  Count header_line_;
  Node node_ = 0;
  Count words_ = 0;
  Count loops_ = 0;
  /// From which node on a node's line is how far from its number.
  std::vector<std::pair<Node, Count>> line_offsets_;
};

void parse_metis(TextFile& file, const ReadOptions& /*options*/, Arcs& arcs) {
  MetisParser(file, arcs).run();
}

bool looks_like_metis(const TextFile::Sample& sample) {
  std::vector<std::vector<Count>> rows;
  for (std::string_view line : sample.lines) {
    if (is_comment(line) || (rows.empty() && trimmed(line).empty())) continue;
    auto& row = rows.emplace_back();
    for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
      if (word.find_first_not_of("0123456789") != std::string_view::npos) return false;
      row.push_back(parse_whole(word).value_or(0));
    }
  }
  if (rows.size() < 2 || rows[0].size() < 2 || rows[0].size() > 4) return false;
  const Count nodes = rows[0][0];
  std::set<std::size_t> widths;
  Count entries = 0;
  bool in_range = true;
  for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
    if (!row->empty()) widths.insert(row->size());
    entries += row->size();
    for (const Count value : *row) in_range = in_range && value >= 1 && value <= nodes;
  }
  const bool weighted = rows[0].size() > 2 && rows[0][2] > 0;
  if (!in_range && !weighted) return false;
  // An edge list has one width, or two if some edges have weights.
  if (widths.size() >= 3) return true;
  if (sample.whole_file) return !weighted && rows.size() - 1 == nodes && entries == 2 * rows[0][1];
  return widths.size() == 1 && *widths.begin() != rows[0].size() &&
         nodes * *widths.begin() == 2 * rows[0][1];
}

std::string_view format_metis(GraphWriter::Chunk& chunk) {
  Node line = chunk.previous == kNoEdge ? 0 : first(chunk.previous);
  bool started = chunk.previous != kNoEdge;
  char* out =
      room_for(chunk.text, 12 * chunk.edges.size() + (first(chunk.edges.back()) - line) + 64);
  for (const Edge arc : chunk.edges) {
    if (first(arc) != line) {
      out = std::fill_n(out, first(arc) - line, '\n');
    } else if (started) {
      *out++ = ' ';
    }
    line = first(arc);
    started = true;
    out = put_decimal(out, Count{second(arc)} + 1);
  }
  return chunk.text_until(out);
}

void write_metis(GraphWriter& writer) {
  writer.write(fmt::format("{} {}\n", writer.nodes(), writer.edges()));
  const Edge last =
      writer.write_chunks([](GraphWriter::Chunk& chunk) { return format_metis(chunk); });
  writer.write(std::string(writer.nodes() - (last == kNoEdge ? 0 : first(last)), '\n'));
}

}  // namespace

constinit const Format kMetis{
    .name = "metis",
    .extension = ".metis",
    .telling_endings = {".metis", ".graph", ".chaco"},
    .ids = Format::Ids::kPlacesFromOne,
    .holds_isolated_nodes = true,
    .lists_both_directions = true,
    .read_text = parse_metis,
    .resembles_text = looks_like_metis,
    .write = write_metis,
    .expected_bytes = bytes_of_pairs,
};

}  // namespace lfrgen
