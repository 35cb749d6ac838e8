// METIS: a header, and then each node's neighbours on a line.

#include <set>

#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/reading/graph/detection.hpp"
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

  static bool is_code(std::string_view code) {
    return code.size() <= 3 && code.find_first_not_of("01") == std::string_view::npos;
  }
  void set_code(Count code, Count node_weights) {
    node_values = code / 100 + (code / 10 % 10 == 1 ? std::max<Count>(node_weights, 1) : 0);
    edge_weights = code % 10 == 1;
  }
  /// A loop may stand once or twice.
  bool counts(Count arcs, Count loops) const {
    return arcs == 2 * edges || arcs + loops == 2 * edges;
  }
  /// Whether a weight comes after so many words of a line.
  bool expects_weight(Count words) const {
    return words < node_values || (edge_weights && (words - node_values) % 2 == 1);
  }
};

constexpr std::string_view kAdvice =
    "For an edge list, pass --input-format counted if its first line counts the nodes and edges, "
    "and otherwise --input-format edgelist";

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
  if (!MetisHeader::is_code(code)) {
    file.reject("the METIS format code {} is not up to three digits 0 or 1", excerpt(code));
  }
  const std::string_view weights = take_word(line);
  const Count node_weights =
      weights.empty() ? 1 : expect_number(file, weights, 0, 1000, "a number of node weights");
  header.set_code(parse_whole(code).value_or(0), node_weights);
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
    const bool all_edges = header_.counts(arcs_.size(), loops_);
    if (node_ + (all_edges ? 1 : 0) < header_.nodes) {
      file_.reject("the file ends after {} of the {} nodes in its header. Is it truncated? {}",
                   node_, header_.nodes, kAdvice);
    }
    if (!all_edges) {
      refuse(
          "{}, line {}: the header has {} edges, but the lines list {} neighbours instead of {}. "
          "{}",
          file_.name(), header_line_, header_.edges, arcs_.size(), 2 * header_.edges, kAdvice);
    }
    arcs_.declared.weighted = header_.edge_weights && header_.edges > 0;
    arcs_.ids().set_positions(header_.nodes);
    arcs_.refuse_one_way = [name = file_.name(), offsets = std::move(line_offsets_)](Node from,
                                                                                     Node to) {
      const auto after =
          std::upper_bound(offsets.begin(), offsets.end(), std::pair(from, ~Count{0}));
      refuse(
          "{}, line {}: node {} lists {}, but {} does not list {}. METIS has each edge in both "
          "lines. {}",
          name, from + std::prev(after)->second, from + 1, to + 1, to + 1, from + 1, kAdvice);
    };
  }

 private:
  void parse(std::string_view piece) {
    for (std::string_view word = take_word(piece); !word.empty();
         word = take_word(piece), ++words_) {
      if (node_ == header_.nodes) {
        file_.reject("there are more lines than the {} nodes in the METIS header. {}",
                     header_.nodes, kAdvice);
      }
      if (header_.expects_weight(words_)) {
        if (!is_number(word)) file_.reject("expected a weight, found {}", excerpt(word));
        if (arcs_.keeps_weights() && words_ >= header_.node_values) {
          arcs_.weigh_edge(word);
        } else {
          ++arcs_.weights;
        }
        continue;
      }
      const auto neighbour =
          static_cast<Node>(expect_number(file_, word, 1, header_.nodes, "a neighbour") - 1);
      if (arcs_.size() >= 2 * header_.edges) {
        file_.reject("there are more neighbours than the {} edges in the header allow. {}",
                     header_.edges, kAdvice);
      }
      loops_ += neighbour == node_ ? 1 : 0;
      arcs_.add(node_, neighbour);
    }
  }

  void end_line() {
    if (node_ == header_.nodes) return;
    if (header_.expects_weight(words_)) {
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

/// The first lines of a file, if they are in range for METIS.
struct MetisSample {
  MetisHeader header;
  std::size_t header_words = 0;
  Count lines = 0;
  std::set<Count> widths;
  std::vector<Edge> arcs;

  static std::optional<MetisSample> of(const TextFile::Sample& sample) {
    MetisSample found;
    for (const std::string& line : sample.lines) {
      if (is_comment(line) || (found.header_words == 0 && trimmed(line).empty())) continue;
      if (!(found.header_words == 0 ? found.take_header(line) : found.take_line(line)))
        return std::nullopt;
    }
    std::sort(found.arcs.begin(), found.arcs.end());
    return found.header_words > 0 ? std::optional(found) : std::nullopt;
  }

  bool take_header(std::string_view line) {
    std::array<Count, 4> values{0, 0, 0, 1};
    for (std::string_view word; !(word = take_word(line)).empty(); ++header_words) {
      const auto value = parse_whole(word);
      if (header_words == values.size() || !value ||
          (header_words == 2 && !MetisHeader::is_code(word)))
        return false;
      values[header_words] = *value;
    }
    header = {static_cast<Node>(values[0]), values[1]};
    header.set_code(values[2], values[3]);
    return header_words >= 2 && values[0] <= kMaxNodes && values[1] < Count{1} << 61;
  }

  bool take_line(std::string_view line) {
    Count words = 0;
    for (std::string_view word; !(word = take_word(line)).empty(); ++words) {
      if (header.expects_weight(words)) continue;
      const Count neighbour = parse_whole(word).value_or(0);
      if (neighbour == 0 || neighbour > header.nodes) return false;
      arcs.push_back(make_arc(static_cast<Node>(lines), static_cast<Node>(neighbour - 1)));
    }
    if (words == 0 && lines >= header.nodes) return true;
    ++lines;
    widths.insert(words);
    return true;
  }

  /// As far as the lines of both ends are there.
  bool is_symmetric() const {
    return std::all_of(arcs.begin(), arcs.end(), [&](Edge arc) {
      return second(arc) >= lines || std::binary_search(arcs.begin(), arcs.end(), reversed(arc));
    });
  }

  bool is_complete() const {
    const auto loops = static_cast<Count>(std::count_if(arcs.begin(), arcs.end(), is_loop));
    const auto has_line = [&](Edge arc) { return second(arc) < lines; };
    const bool all_lines =
        lines == header.nodes || (lines + 1 == header.nodes && !arcs.empty() &&
                                  std::all_of(arcs.begin(), arcs.end(), has_line));
    return all_lines && header.nodes > 0 && header.counts(arcs.size(), loops);
  }

  /// An edge list's lines are all like its first, which counts them only by chance.
  bool is_unlike_edge_list() const {
    const bool regular = lines > 0 && arcs.size() % lines == 0 &&
                         arcs.size() / lines * header.nodes == 2 * header.edges;
    return regular || std::any_of(widths.begin(), widths.end(),
                                  [&](Count width) { return width != 0 && width != header_words; });
  }
};

// The reader checks every count and both ends of every edge, so a wrong guess gives no wrong graph.
Fit fit_metis(const Preview& preview) {
  const auto found = MetisSample::of(preview.sample);
  if (!found) return Fit::kPossible;
  const bool consistent = found->lines <= found->header.nodes && found->is_symmetric() &&
                          found->arcs.size() <= 2 * found->header.edges;
  if (consistent &&
      (preview.sample.whole_file ? found->is_complete() : found->is_unlike_edge_list()))
    return Fit::kCertain;
  const bool truncated = consistent && found->lines >= 4 && found->is_unlike_edge_list();
  return truncated || found->widths.size() - found->widths.count(0) >= 3 ? Fit::kPlausible
                                                                         : Fit::kPossible;
}

std::string_view format_metis(GraphWriter::Chunk& chunk) {
  Node line = chunk.previous == kNoEdge ? 0 : first(chunk.previous);
  bool started = chunk.previous != kNoEdge;
  char* out =
      room_for(chunk.text, 12 * chunk.edges.size() + (kLongestWeight + 1) * chunk.weights.size() +
                               (first(chunk.edges.back()) - line) + 64);
  auto weight = chunk.weights.begin();
  for (const Edge arc : chunk.edges) {
    if (first(arc) != line) {
      out = std::fill_n(out, first(arc) - line, '\n');
    } else if (started) {
      *out++ = ' ';
    }
    line = first(arc);
    started = true;
    out = put_decimal(out, Count{second(arc)} + 1);
    if (chunk.weights.empty()) continue;
    *out++ = ' ';
    out = put_weight(out, *weight++);
  }
  return chunk.text_until(out);
}

void write_metis(GraphWriter& writer) {
  writer.write(
      fmt::format("{} {}{}\n", writer.nodes(), writer.edges(), writer.is_weighted() ? " 1" : ""));
  const Edge last =
      writer.write_chunks([](GraphWriter::Chunk& chunk) { return format_metis(chunk); });
  writer.write(std::string(writer.nodes() - (last == kNoEdge ? 0 : first(last)), '\n'));
}

}  // namespace

constinit const Format kMetis{
    .name = "metis",
    .description = "a METIS graph",
    .extension = ".metis",
    .telling_endings = {".metis", ".graph", ".chaco"},
    .ids = Format::Ids::kPlacesFromOne,
    .holds_isolated_nodes = true,
    .weighs = Format::Weighs::kWhole,
    .lists_both_directions = true,
    .why_not_directed = "it lists every edge at both its ends",
    .why_not_bipartite = "it has no way to tell two sides apart",
    .read_text = parse_metis,
    .fit = fit_metis,
    .write = write_metis,
    .expected_bytes = bytes_of_pairs,
};

}  // namespace lfrgen
