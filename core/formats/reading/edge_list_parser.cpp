#include "core/formats/reading/edge_list_parser.hpp"

#include <bit>
#include <cstring>

#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kChunkBytes = 128 * kKiB;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool has_leading_zero(std::string_view id) {
  return id.size() > 1 && id[0] == '0' && is_digit(id[1]);
}

/// Reads a number of up to ten digits that has no leading zero, eight digits at a time. Anything
/// else gives a value above 2^32.
inline Count take_number(const char*& at) {
  constexpr Count kNotPlain = ~Count{0};
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  word ^= 0x3030303030303030;
  const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
  const int digits = std::countr_zero(others) / 8;
  if (digits == 0 || (*at == '0' && digits > 1)) return kNotPlain;
  word <<= 64 - 8 * digits;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  word = (word * 10000 + (word >> 32)) & 0xffffffff;
  at += digits;
  for (int more = 0; is_digit(*at); ++more) {
    if (more == 2) return kNotPlain;
    word = word * 10 + static_cast<Count>(*at++ - '0');
  }
  return word;
}

/// Some whole lines, and the arcs of as many of them as are plain: two small numbers, and then
/// nothing, NetworkX's `{}`, or a further number.
struct Chunk {
  Buffer<char> bytes;
  std::string_view rest;
  Buffer<Edge> arcs;
  std::size_t plain = 0;
  Node largest = 0;
  Count weights = 0;

  void assign(std::string_view lines) {
    std::copy(lines.begin(), lines.end(), room_for(bytes, lines.size() + ByteWindow::kSlack));
    std::memset(bytes.data() + lines.size(), 0, ByteWindow::kSlack);
    rest = {bytes.data(), lines.size()};
    room_for(arcs, lines.size() / 4 + 1);
  }

  void parse_plain(char delimiter, Node limit) {
    const char other = delimiter == kBlanks ? '\t' : delimiter;
    const char* line = rest.data();
    const char* const end = line + rest.size();
    Edge* out = arcs.data();
    Count most = 0;
    while (true) {
      const char* at = line;
      const Count from = take_number(at);
      if (from >= limit || (*at != delimiter && *at != other)) break;
      const Count to = take_number(++at);
      if (to >= limit) break;
      bool weighted = false;
      if (*at != '\n') {
        if (*at == delimiter || *at == other) {
          weighted = is_digit(*++at);
          if (at[0] == '{' && at[1] == '}') at += 2;
          while (weighted && at < end && *at != '\n' && *at != '\r' && *at != '"') ++at;
        }
        if (*at == '\r') ++at;
        if (*at != '\n') break;
      }
      *out++ = from << 32 | to;
      most = std::max({most, from, to});
      weights += weighted ? 1 : 0;
      line = at + 1;
    }
    plain = static_cast<std::size_t>(out - arcs.data());
    largest = static_cast<Node>(most);
    rest = {line, end};
  }
};

class EdgeListParser {
 public:
  EdgeListParser(TextFile& file, Choice header, Choice names, Arcs& arcs)
      : file_(file), arcs_(arcs), declared_(declared_edges(file)), table_(file, 2, header) {
    std::tie(from_, to_) =
        table_.named_ends().value_or(std::pair(table_.first_column(), table_.first_column() + 1));
    named_ = names == Choice::kAuto ? has_names() : names == Choice::kYes;
    for (const Fields& row : table_.first_rows())
      has_numbers_ |= !looks_like_total(row) && (is_number(row[from_]) || is_number(row[to_]));
  }

  void run() {
    const bool fast = !named_ && from_ == 0 && to_ == 1 && !table_.has_spacers();
    const auto parse_plain = [&](Chunk& chunk) {
      if (fast) chunk.parse_plain(table_.delimiter(), arcs_.small_limit());
    };
    std::vector<Chunk> chunks(std::min<std::size_t>(2 * worker_count(), 16));
    const auto produce = [&](std::size_t token) {
      chunks[token].assign(file_.next_lines(kChunkBytes));
      return !chunks[token].rest.empty();
    };
    const auto consume = [&](std::size_t token) {
      for (Chunk& chunk = chunks[token];; parse_plain(chunk)) {
        file_.count_lines(chunk.plain);
        if (chunk.plain > 0)
          arcs_.add_small({chunk.arcs.data(), std::exchange(chunk.plain, 0)}, chunk.largest);
        arcs_.weights += std::exchange(chunk.weights, 0);
        if (chunk.rest.empty()) return;
        file_.count_lines(1);
        parse_line(take_line(chunk.rest));
      }
    };
    ordered_pipeline(
        chunks.size(), produce, [&](std::size_t token) { parse_plain(chunks[token]); }, consume);
    for (std::string_view line; file_.next_line(line);) parse_line(line);
    remark();
  }

 private:
  /// The count in SNAP's comment "# Nodes: 7 Edges: 11".
  static Count declared_edges(TextFile& file) {
    Fields words;
    for (const std::string& line : file.sample().lines) {
      if (line.starts_with("# Nodes: ") && words.split(line, kBlanks) && words[3] == "Edges:") {
        return parse_whole(words[4]).value_or(0);
      }
    }
    return 0;
  }

  bool has_names() const {
    std::size_t numeric = 0;
    for (const Fields& row : table_.first_rows()) {
      if (has_leading_zero(row[from_]) || has_leading_zero(row[to_])) return true;
      numeric += is_number(row[from_]) && (row.size() == 1 || is_number(row[to_])) ? 1 : 0;
    }
    return 2 * numeric < table_.first_rows().size();
  }

  void parse_line(std::string_view line) {
    if (!table_.parse(line, row_)) {
      const bool like_a_name =
          line.size() > 1 && is_comment(line) && line[1] != ' ' && line[1] != line[0];
      if (named_ && like_a_name && arcs_.size() > 0) ++doubtful_comments_;
      return;
    }
    if (is_total()) {
      if (!std::exchange(had_total_, true))
        arcs_.notes.push_back(fmt::format("line {} is a total, and no edge", file_.line_number()));
      return;
    }
    if (row_[from_].empty() || row_[to_].empty()) reject_gap(line);
    const Node from = code(row_[from_]);
    arcs_.add(from, code(row_[to_]));
    if (row_.size() > 2 + table_.first_column() || row_.had_attributes()) ++arcs_.weights;
  }

  /// Among names, "Total" may be a node.
  bool is_total() const {
    if (row_[from_].size() > 16 || !looks_like_total(row_)) return false;
    if (row_[from_].empty() || row_[to_].empty()) return true;
    if (!is_total_word(row_[from_]) && !is_total_word(row_[to_])) return false;
    return !named_ || (!has_numbers_ && (is_number(row_[from_]) || is_number(row_[to_])));
  }

  [[noreturn]] void reject_gap(std::string_view line) const {
    const std::size_t gap = row_[from_].empty() ? from_ : to_;
    if (row_.cells() <= gap) {
      file_.reject(
          "expected two node ids, found {}. Is the file truncated? If the line holds a count or a "
          "title, "
          "remove it; for a node without edges, pass --input-format adjlist",
          excerpt(line));
    }
    const auto rows = table_.first_rows();
    if (rows.size() > 1 &&
        std::all_of(rows.begin(), rows.end(), [&](const Fields& row) { return row[gap].empty(); }))
      file_.reject("the column {} is empty, but an edge needs two node ids. Export it again",
                   column_name(gap));
    if (row_[from_].empty() && row_[to_].empty())
      file_.reject("{} has no node ids. If it is a total or a remark, remove it", excerpt(line));
    file_.reject("the cell in column {} is empty in {}. Fill it in, or remove the row",
                 column_name(gap), excerpt(line));
  }

  std::string column_name(std::size_t column) const {
    const std::vector<std::string>& header = table_.header();
    return column < header.size() && !header[column].empty() ? excerpt(header[column])
                                                             : std::to_string(column + 1);
  }

  Node code(std::string_view id) {
    if (named_) return arcs_.code_of_name(id);
    const auto number = parse_whole(id);
    if (number && !has_leading_zero(id)) return arcs_.code_of_number(*number);
    const bool too_large = !number && std::all_of(id.begin(), id.end(), is_digit);
    file_.reject(
        "the node id {} is {}. Correct it, or pass --ids names to take all ids as text",
        excerpt(id),
        too_large ? "above the limit of 2^64 - 1" : "not a plain whole number like the others");
  }

  void remark() {
    if (arcs_.size() == 0) arcs_.remarks.emplace_back("it lists no edges");
    if (arcs_.size() < declared_) {
      arcs_.remarks.push_back(fmt::format(
          "a comment announces {} edges, but only {} follow, so the file may be truncated",
          declared_, arcs_.size()));
    }
    if (doubtful_comments_ > 0) {
      arcs_.remarks.push_back(
          fmt::format("{} lines were skipped as comments; quote names that start with # or %",
                      doubtful_comments_));
    }
  }

  TextFile& file_;
  Arcs& arcs_;
  Count declared_;
  Table table_;
  Fields row_;
  std::size_t from_ = 0;
  std::size_t to_ = 1;
  bool named_ = false;
  /// Whether any of the first ids is a number.
  bool has_numbers_ = false;
  bool had_total_ = false;
  Count doubtful_comments_ = 0;
};

}  // namespace

void parse_edge_list(TextFile& file, const ReadOptions& options, Arcs& arcs) {
  EdgeListParser(file, options.header, options.names, arcs).run();
}

}  // namespace lfrgen
