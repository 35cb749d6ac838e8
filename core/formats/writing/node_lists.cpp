#include "core/formats/writing/node_lists.hpp"

#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// Writes a line for each node, formatted on all threads.
void write_lines(Node nodes, OutputFile& file, FunctionRef<void(Node, std::string&)> line) {
  constexpr Node kLines = 4096;
  std::vector<std::pair<Node, std::string>> ring(2 * worker_count());
  Count next = 0;
  const auto produce = [&](std::size_t token) {
    ring[token].first = static_cast<Node>(next);
    return std::exchange(next, next + kLines) < nodes;
  };
  const auto transform = [&](std::size_t token) {
    const Node begin = ring[token].first;
    std::string text = std::move(ring[token].second);  // The tokens share cache lines.
    text.clear();
    for (Node node = begin; node < std::min(nodes, begin + kLines); ++node) line(node, text);
    ring[token].second = std::move(text);
  };
  ordered_pipeline(ring.size(), produce, transform,
                   [&](std::size_t token) { file.write(ring[token].second); });
}

}  // namespace

bool needs_id_map(const Format& format, const NodeLabels& labels, Node nodes) {
  if (format.ids == Format::Ids::kAny) return false;
  if (format.ids == Format::Ids::k32Bits)
    return labels.named() || (nodes > 0 && labels.number(nodes - 1) > kNoNode);
  return !labels.consecutive() || labels.base > format.first_id();
}

void write_id_map(const Format& format, const NodeLabels& labels, Node nodes, OutputFile& file) {
  write_lines(nodes, file, [&](Node node, std::string& text) {
    append_decimal(text, node + format.first_id());
    text += '\t';
    if (labels.named()) {
      append_cell(text, labels.names[node]);
    } else {
      append_decimal(text, labels.number(node));
    }
    text += '\n';
  });
}

void write_communities(const Memberships& memberships, bool as_original, OutputFile& file,
                       Progress& progress) {
  const Count base = as_original ? 1 : 0;
  write_lines(memberships.nodes(), file, [&](Node node, std::string& text) {
    progress.check_at(node);
    append_decimal(text, node + base);
    text += as_original ? '\t' : ' ';
    for (const Community community : memberships.of(node)) {
      append_decimal(text, community + base);
      text += ' ';
    }
    if (!as_original) text.pop_back();
    text += '\n';
  });
}

void write_values(std::span<const std::uint32_t> values, OutputFile& file) {
  write_lines(static_cast<Node>(values.size()), file, [&](Node line, std::string& text) {
    append_decimal(text, values[line]);
    text += '\n';
  });
}

}  // namespace lfrgen
