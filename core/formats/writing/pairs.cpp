#include "core/formats/writing/pairs.hpp"

#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"
#include "core/support/opaque.hpp"

namespace lfrgen {
namespace {

using Chunk = GraphWriter::Chunk;

constexpr std::size_t kAhead = 1024;

/// Formatting the first anew costs less than a branch on whether it changed.
template <class Number>
std::string_view format_numbers(Chunk& chunk, char delimiter, Number number) {
  char* out = room_for(chunk.text, (2 * kMostDigits + 2) * chunk.edges.size() + kAhead + 1);
  for (const Edge edge : chunk.edges) {
    prefetch_to_write(out + kAhead);  // The core that wrote the last text out may still have it.
    out = put_decimal(out, number(first(edge)));
    *out++ = delimiter;
    out = put_decimal(out, number(second(edge)));
    *out++ = '\n';
  }
  return chunk.text_until(out);
}

}  // namespace

std::string_view format_pairs(Chunk& chunk, char delimiter, Count base) {
  return format_numbers(chunk, delimiter, [base](Node node) { return base + node; });
}

void write_edge_list(GraphWriter& writer, std::string_view header, char delimiter) {
  const NodeLabels& labels = writer.labels();
  writer.write(header);
  if (labels.named()) {
    const auto append = delimiter == kBlanks ? append_field : append_cell;
    return write_each_edge(writer, [&](std::string& text, Edge edge, Count /*number*/) {
      append(text, labels.names[first(edge)]);
      append(text += delimiter, labels.names[second(edge)]);
      text += '\n';
    });
  }
  writer.write_chunks([&](Chunk& chunk) {
    if (labels.consecutive()) return format_pairs(chunk, delimiter, labels.base);
    return format_numbers(chunk, delimiter, [&](Node node) { return labels.number(node); });
  });
}

Count bytes_of_pairs(Node nodes, Count edges) {
  double digits = 1;  // Of a random id, on average.
  for (Count power = 10; power < nodes; power *= 10)
    digits += 1 - static_cast<double>(power) / nodes;
  return static_cast<Count>(static_cast<double>(2 * edges) * (digits + 1));
}

}  // namespace lfrgen
