#include "core/formats/writing/pairs.hpp"

#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"
#include "core/support/opaque.hpp"

namespace lfrgen {
namespace {

using Chunk = GraphWriter::Chunk;

constexpr std::size_t kAhead = 1024;

/// Formatting the first anew costs less than a jump on whether it changed.
template <class OfFirst, class OfSecond>
std::string_view format_numbers(Chunk& chunk, char delimiter, OfFirst of_first,
                                OfSecond of_second) {
  const Weight* weight = chunk.weights.empty() ? nullptr : chunk.weights.data();
  char* out = room_for(chunk.text, (2 * kMostDigits + 2) * chunk.edges.size() +
                                       (kLongestWeight + 1) * chunk.weights.size() + kAhead + 1);
  for (const Edge edge : chunk.edges) {
    prefetch_to_write(out + kAhead);  // The core that wrote the last text out may still have it.
    out = put_decimal(out, of_first(first(edge)));
    *out++ = delimiter;
    out = put_decimal(out, of_second(second(edge)));
    if (weight != nullptr) {
      *out++ = delimiter;
      out = put_weight(out, *weight++);
    }
    *out++ = '\n';
  }
  return chunk.text_until(out);
}

/// The first node in [begin, end) whose number is at least `least`. Numbers grow with the nodes.
Node first_with(Count least, FunctionRef<Count(Node)> number, Node begin, Node end) {
  while (begin < end) {
    const Node middle = begin + (end - begin) / 2;
    number(middle) < least ? begin = middle + 1 : end = middle;
  }
  return begin;
}

/// The length of what `format_numbers` makes of edges without weights, several times faster.
class LengthOfLines {
 public:
  LengthOfLines(const GraphShape& shape, FunctionRef<Count(Node)> of_first,
                FunctionRef<Count(Node)> of_second) {
    for (Count power = 1; power <= ~Count{0} / 10;) {
      const Node tail = first_with(power *= 10, of_first, 0, shape.tails());
      const Node head = first_with(power, of_second, shape.rows, shape.nodes);
      if (tail < shape.tails() || head < shape.nodes)
        steps_.push_back(kTopBits - make_arc(tail, head));
    }
  }

  Count operator()(std::span<const Edge> edges) const {
    Count bytes = 4 * edges.size();
    for (std::size_t left = steps_.size(); left > 0; --left) {
      Word reached = 0;
      for (const Edge edge : edges) reached += ((edge + steps_[left - 1]) & kTopBits) >> 31;
      const Count ends = Count{upper(reached)} + lower(reached);
      // Most blocks of a sorted graph have no short id at all.
      if (ends == 2 * edges.size()) return bytes + left * ends;
      bytes += ends;
    }
    return bytes;
  }

 private:
  static constexpr Word kTopBits = make_word(1U << 31, 1U << 31);
  /// Adding one to an edge sets the top bit of each end that has reached its power of ten.
  std::vector<Word> steps_;
};

template <class OfFirst, class OfSecond>
void write_numbers(GraphWriter& writer, char delimiter, OfFirst of_first, OfSecond of_second) {
  const LengthOfLines length(writer.shape(), of_first, of_second);
  writer.write_chunks(
      [&](Chunk& chunk) { return format_numbers(chunk, delimiter, of_first, of_second); },
      writer.is_weighted() ? std::nullopt : std::optional<GraphWriter::Measure>(length));
}

auto counted_from(Count base) {
  return [base](Node node) { return base + node; };
}

}  // namespace

std::string_view format_pairs(Chunk& chunk, char delimiter, Count base) {
  return format_numbers(chunk, delimiter, counted_from(base), counted_from(base));
}

void write_edge_list(GraphWriter& writer, std::string_view header, char delimiter) {
  const NodeLabels& labels = writer.labels();
  writer.write(header);
  if (labels.named()) {
    const auto append = delimiter == kBlanks ? append_field : append_cell;
    return write_each_edge(writer, [&](std::string& text, Edge edge, const EdgeLine& line) {
      labels.append_id(text, first(edge), append);
      labels.append_id(text += delimiter, second(edge), append);
      line.append_weight(text, {&delimiter, 1});
      text += '\n';
    });
  }
  if (labels.consecutive()) {
    return write_numbers(writer, delimiter, counted_from(labels.of_tails().base),
                         counted_from(labels.of_heads().base - labels.rows));
  }
  const auto number = [&](Node node) { return labels.number(node); };
  write_numbers(writer, delimiter, number, number);
}

void write_table(GraphWriter& writer, char delimiter) {
  const std::string weight = writer.is_weighted() ? fmt::format("{}weight", delimiter) : "";
  write_edge_list(writer, fmt::format("source{}target{}\n", delimiter, weight), delimiter);
}

Count bytes_of_pairs(Node nodes, Count edges) {
  double digits = 1;  // Of a random id, on average.
  for (Count power = 10; power < nodes; power *= 10)
    digits += 1 - static_cast<double>(power) / nodes;
  return static_cast<Count>(static_cast<double>(2 * edges) * (digits + 1));
}

}  // namespace lfrgen
