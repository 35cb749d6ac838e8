#include "core/formats/writing/pairs.hpp"

#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"

namespace lfrgen {
namespace {

using Chunk = GraphWriter::Chunk;

constexpr std::size_t kStep = 64;

/// For at most kStep edges. Returns null if a number is too long. A load has to wait for an earlier
/// store whose address is still unknown, so all lengths are found first. Formatting the first end
/// anew costs less than a branch on whether it changed.
template <class Number>
char* put_short_pairs(char* out, std::span<const Edge> edges, char delimiter, Number number) {
  std::array<std::array<ShortDecimal, 2>, kStep> texts;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Count one = number(first(edges[i]));
    const Count other = number(second(edges[i]));
    if (std::max(one, other) >= kNineDigits) return nullptr;
    texts[i] = {ShortDecimal(one), ShortDecimal(other)};
  }
#pragma GCC unroll 2
  for (const auto [one, other] : std::span(texts).first(edges.size())) {
    out = one.put(out);
    *out++ = delimiter;
    out = other.put(out);
    *out++ = '\n';
  }
  return out;
}

template <class Number>
std::string_view format_numbers(Chunk& chunk, char delimiter, Number number) {
  char* out = room_for(chunk.text, (2 * kMostDigits + 2) * chunk.edges.size());
  for (std::size_t at = 0; at < chunk.edges.size(); at += kStep) {
    const auto step = chunk.edges.subspan(at, std::min(kStep, chunk.edges.size() - at));
    if (char* const end = put_short_pairs(out, step, delimiter, number)) {
      out = end;
      continue;
    }
    for (const Edge edge : step) {
      out = put_decimal(out, number(first(edge)));
      *out++ = delimiter;
      out = put_decimal(out, number(second(edge)));
      *out++ = '\n';
    }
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
