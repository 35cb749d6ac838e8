#include "core/formats/reading/edge_lists/preamble.hpp"

#include "core/formats/text/words.hpp"

namespace lfrgen {

Preamble::Preamble(const TextFile::Sample& sample) {
  bool after_kind = false;
  for (const std::string& line : sample.lines) {
    if (trimmed(line).empty()) continue;
    if (!is_comment(line)) break;
    std::string_view rest = trimmed(line).substr(1);
    const std::string_view word = take_word(rest);
    if (line.starts_with('#')) {
      directed |= word == "Directed" && take_word(rest).starts_with("graph");
      undirected |= word == "Undirected" && take_word(rest).starts_with("graph");
      if (word == "Nodes:" && parse_whole(take_word(rest)) && take_word(rest) == "Edges:")
        edges = parse_whole(take_word(rest)).value_or(0);
    } else if (std::exchange(after_kind, false)) {
      edges = parse_whole(word).value_or(0);
      first_side = edges > 0 ? parse_whole(take_word(rest)).value_or(0) : 0;
    } else if (!is_konect && (word == "sym" || word == "asym" || word == "bip")) {
      is_konect = after_kind = true;
      undirected = word == "sym";
      directed = word == "asym";
      bipartite = word == "bip";
    }
  }
}

std::optional<CountLine> CountLine::of(const Fields& row) {
  if (row.size() != 2 && (row.size() != 3 || row[0] != row[1])) return std::nullopt;
  const auto nodes = parse_plain(row[0]);
  const auto edges = parse_plain(row[row.size() - 1]);
  if (!nodes || !edges || *nodes > kMaxNodes || *edges > *nodes * *nodes) return std::nullopt;
  return CountLine{*nodes, *edges};
}

bool CountLine::covers(std::span<const Fields> rows) const {
  const auto is_node = [&](std::string_view id) {
    return parse_whole(id).value_or(nodes + 1) <= nodes;
  };
  return std::all_of(rows.begin(), rows.end(),
                     [&](const Fields& row) { return is_node(row[0]) && is_node(row[1]); });
}

}  // namespace lfrgen
