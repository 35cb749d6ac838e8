#include "core/formats/writing/cells.hpp"

#include "core/formats/text/fields.hpp"
#include "core/formats/text/weight_text.hpp"

namespace lfrgen {
namespace {

std::string header_of(const GraphWriter& writer, char delimiter, bool has_corner) {
  const NodeLabels& labels = writer.labels();
  std::string text;
  if (has_corner) append_cell(text, labels.corner);
  for (Node node = labels.rows; node < writer.nodes(); ++node) {
    if (has_corner || node > labels.rows) text += delimiter;
    labels.append_id(text, node, append_cell);
  }
  return text + '\n';
}

}  // namespace

void write_cells(GraphWriter& writer, char delimiter) {
  const NodeLabels& labels = writer.labels();
  const bool names_rows = !labels.of_tails().positional;
  writer.write(labels.of_heads().positional ? "" : header_of(writer, delimiter, names_rows));
  std::string zeros(2 * std::size_t{writer.shape().heads()}, delimiter);
  for (std::size_t at = 0; at < zeros.size(); at += 2) zeros[at] = '0';
  if (!zeros.empty()) zeros.pop_back();
  writer.write_rows([&](Node node, const GraphWriter::Row& row, std::string& text) {
    if (names_rows) {
      labels.append_id(text, node, append_cell);
      text += delimiter;
    }
    std::size_t done = 0;
    for (std::size_t i = 0; i < row.heads.size(); ++i) {
      const std::size_t cell = 2 * std::size_t{row.heads[i] - labels.rows};
      text.append(zeros, done, cell - done);
      append_weight(text, row.weights.empty() ? 1 : row.weights[i]);
      done = cell + 1;
    }
    text.append(zeros, done);
    text += '\n';
  });
}

}  // namespace lfrgen
