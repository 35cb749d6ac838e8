// Matrix Market's coordinate format.

#include "core/formats/reading/arcs.hpp"
#include "core/formats/text/words.hpp"
#include "core/formats/writing/pairs.hpp"

namespace lfrgen {
namespace {

/// Returns whether entries have values.
bool read_banner(TextFile& file) {
  std::string_view line;
  while (file.next_line(line) && trimmed(line).empty()) {
  }
  const std::string banner = lower_case(line);
  std::string_view words = banner;
  const std::string_view mark = take_word(words);
  if ((mark != "%%matrixmarket" && mark != "%matrixmarket") || take_word(words) != "matrix") {
    file.reject(
        "expected '%%MatrixMarket matrix coordinate ...', found {}. For an edge list, pass "
        "--input-format edgelist",
        excerpt(line));
  }
  if (take_word(words) != "coordinate")
    file.reject("only coordinate matrices are graphs. Save the matrix as a sparse one");
  return take_word(words) != "pattern";
}

void parse_matrix_market(TextFile& file, const ReadOptions& /*options*/, Arcs& arcs) {
  const bool valued = read_banner(file);
  std::string_view line;
  if (!next_content(file, line))
    file.reject("the file ends before the line with rows, columns and entries");
  const Count nodes = expect_number(file, take_word(line), 0, kMaxNodes, "a number of rows");
  const Count columns = expect_number(file, take_word(line), 0, kMaxNodes, "a number of columns");
  if (columns != nodes)
    file.reject("an adjacency matrix is square, and this one is {} by {}", nodes, columns);
  const Count entries =
      expect_number(file, take_word(line), 0, Count{1} << 62, "a number of entries");

  Count seen = 0;
  Count zeros = 0;
  for (; next_content(file, line); ++seen) {
    if (seen == entries) file.reject("there are more entries than the {} in the header", entries);
    const auto row = static_cast<Node>(expect_number(file, take_word(line), 1, nodes, "a row") - 1);
    const auto column =
        static_cast<Node>(expect_number(file, take_word(line), 1, nodes, "a column") - 1);
    const std::string_view value = take_word(line);
    if (valued && value.empty()) file.reject("the entry has no value. Is the file truncated?");
    const auto whole = parse_whole(value);
    zeros += valued && whole == 0U ? 1 : 0;
    arcs.weights += !value.empty() && whole != 1U ? 1 : 0;
    arcs.add(row, column);
  }
  if (seen < entries)
    file.reject("the file ends after {} of the {} entries in its header. Is it truncated?", seen,
                entries);
  if (zeros > 0)
    arcs.remarks.push_back(fmt::format("{} entries with the value 0 count as edges", zeros));
  arcs.set_positions(static_cast<Node>(nodes));
}

// A symmetric matrix is stored as its lower triangle.
void write_matrix_market(GraphWriter& writer) {
  writer.write(fmt::format("%%MatrixMarket matrix coordinate pattern symmetric\n{0} {0} {1}\n",
                           writer.nodes(), writer.edges()));
  writer.write_chunks([](GraphWriter::Chunk& chunk) {
    for (Edge& edge : chunk.edges) edge = reversed(edge);
    return format_pairs(chunk, ' ', 1);
  });
}

}  // namespace

constinit const Format kMatrixMarket{
    .name = "mtx",
    .other_names = {"matrix-market", "matrixmarket"},
    .extension = ".mtx",
    .telling_endings = {".mtx", ".mm"},
    .ids = Format::Ids::kPlacesFromOne,
    .holds_isolated_nodes = true,
    .read_text = parse_matrix_market,
    .signature = "%%matrixmarket",
    .write = write_matrix_market,
    .expected_bytes = bytes_of_pairs,
};

}  // namespace lfrgen
