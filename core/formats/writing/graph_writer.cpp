#include "core/formats/writing/graph_writer.hpp"

#include <cstring>

#include "core/formats/files/compression.hpp"
#include "core/formats/text/decimal.hpp"
#include "core/formats/text/fields.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/support/error_text.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

/// Each block is compressed on its own, so its size is part of the bytes and never varies.
constexpr std::size_t kBlockEdges = 16 * kKiB;
constexpr std::size_t kChunkBytes = 64 * kBlockEdges;

struct Chunk {
  Buffer<Edge> room;
  std::span<const Edge> edges;
  /// The edge before the first, or kNoEdge.
  Edge previous = kNoEdge;
  Buffer<char> text;
  std::string names;
  Buffer<char> packed;
  std::string_view bytes;
};

std::string_view written(const Buffer<char>& text, const char* end) { return {text.data(), end}; }

auto counting_from(Count base) {
  return [base](Node node) { return base + node; };
}

/// Lines of two numbers. Formatting the first anew costs less than a branch on whether it changed.
template <class Number>
std::string_view format_pairs(Chunk& chunk, char delimiter, Number number) {
  char* out = room_for(chunk.text, (2 * kMostDigits + 2) * chunk.edges.size());
  for (const Edge edge : chunk.edges) {
    out = put_decimal(out, number(first(edge)));
    *out++ = delimiter;
    out = put_decimal(out, number(second(edge)));
    *out++ = '\n';
  }
  return written(chunk.text, out);
}

std::string_view format_names(Chunk& chunk, char delimiter, const Dictionary& names) {
  chunk.names.clear();
  for (const Edge edge : chunk.edges) {
    append_field(chunk.names, names[first(edge)]);
    chunk.names += delimiter;
    append_field(chunk.names, names[second(edge)]);
    chunk.names += '\n';
  }
  return chunk.names;
}

std::string_view format_metis(Chunk& chunk) {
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
  return written(chunk.text, out);
}

std::string_view format_binary(Chunk& chunk, const NodeLabels* own) {
  char* out = room_for(chunk.text, chunk.edges.size_bytes());
  for (const Edge edge : chunk.edges) {
    for (const Node node : {first(edge), second(edge)}) {
      const auto id = own != nullptr ? static_cast<Node>(own->number(node)) : node;
      std::memcpy(out, &id, sizeof id);
      out += sizeof id;
    }
  }
  return written(chunk.text, out);
}

class Writer {
 public:
  Writer(const SortedGraph& graph, FileType type, OutputFile& file, Context context)
      : graph_(graph), type_(type), file_(file), context_(context) {}

  void run() {
    put(header());
    if (type_.format == Format::kThrill) return write_thrill();
    if (!lists_both_directions(type_.format)) return write_blocks(graph_.source, 1);
    auto sorter = std::make_unique<Sorter>(graph_.nodes, 2 * graph_.edges, Sorter::Shape::kEven,
                                           context_.without(chunks() * chunk_bytes()));
    graph_.source.drain([&](std::span<const Edge> edges) {
      sorter->push(edges);
      visit_mapped(edges, reversed, sorter->pusher());
    });
    EdgeStream arcs = stream_of(std::move(sorter));
    write_blocks(arcs, 2);
    if (type_.format == Format::kMetis)
      put(std::string(graph_.nodes - (last_ == kNoEdge ? 0 : first(last_)), '\n'));
  }

  static std::size_t chunk_bytes(FileType type) {
    return kChunkBytes + (type.compression == Compression::kNone ? 0 : kCompressorMemory);
  }

 private:
  std::size_t chunk_bytes() const { return chunk_bytes(type_); }
  std::size_t chunks() const {
    return std::clamp<std::size_t>(context_.memory / 3 / chunk_bytes(), 1, 3 * worker_count());
  }

  /// Even nothing is compressed, since an empty file is not a valid archive.
  void put(std::string_view bytes) { file_.write(compress(type_.compression, bytes, spare_)); }

  std::string header() const {
    switch (type_.format) {
      case Format::kCsv: return "source,target\n";
      case Format::kTsv: return "source\ttarget\n";
      case Format::kMetis: return fmt::format("{} {}\n", graph_.nodes, graph_.edges);
      case Format::kMatrixMarket:
        return fmt::format("%%MatrixMarket matrix coordinate pattern symmetric\n{0} {0} {1}\n",
                           graph_.nodes, graph_.edges);
      default: return "";
    }
  }

  std::string_view format(Chunk& chunk) const {
    const NodeLabels& labels = graph_.labels;
    switch (type_.format) {
      case Format::kMetis: return format_metis(chunk);
      case Format::kLfr: return format_pairs(chunk, '\t', counting_from(1));
      case Format::kBinary:
        return format_binary(chunk,
                             needs_id_map(type_.format, labels, graph_.nodes) ? nullptr : &labels);
      case Format::kMatrixMarket:  // A symmetric matrix is stored as its lower triangle.
        for (Edge& edge : std::span(chunk.room).first(chunk.edges.size())) edge = reversed(edge);
        return format_pairs(chunk, ' ', counting_from(1));
      default: break;
    }
    const char delimiter =
        type_.format == Format::kEdgeList ? ' ' : (type_.format == Format::kCsv ? ',' : '\t');
    if (labels.named()) return format_names(chunk, delimiter, labels.names);
    if (labels.consecutive()) return format_pairs(chunk, delimiter, counting_from(labels.base));
    return format_pairs(chunk, delimiter, [&](Node node) { return labels.number(node); });
  }

  void write_blocks(EdgeStream& source, Count copies) {
    std::vector<Chunk> ring(chunks());
    const auto produce = [&](std::size_t index) {
      Chunk& chunk = ring[index];
      const std::span<Edge> room(room_for(chunk.room, kBlockEdges), kBlockEdges);
      chunk.edges = room.first(source.read(room));
      if (chunk.edges.empty()) return false;
      chunk.previous = std::exchange(last_, chunk.edges.back());
      return true;
    };
    const auto transform = [&](std::size_t index) {
      Chunk& chunk = ring[index];
      chunk.bytes = compress(type_.compression, format(chunk), chunk.packed);
    };
    const auto consume = [&](std::size_t index) {
      file_.write(ring[index].bytes);
      context_.progress.advance(ring[index].edges.size() / copies);
    };
    ordered_pipeline(ring.size(), produce, transform, consume);
  }

  void write_thrill() {
    std::string bytes;
    Buffer<Node> row;
    EdgeStream& edges = graph_.source;
    for (Node node = 0; node < graph_.nodes; ++node) {
      for (row.clear(); !edges.empty() && first(*edges) == node; ++edges)
        row.push_back(second(*edges));
      std::size_t count = row.size();
      for (; count >= 0x80; count >>= 7) bytes += static_cast<char>(count | 0x80);
      bytes += static_cast<char>(count);
      if (!row.empty())
        bytes.append(reinterpret_cast<const char*>(row.data()), sizeof(Node) * row.size());
      if (bytes.size() >= sizeof(Edge) * kBlockEdges) {
        put(bytes);
        bytes.clear();
      }
      context_.progress.advance(row.size());
    }
    put(bytes);
  }

  const SortedGraph& graph_;
  FileType type_;
  OutputFile& file_;
  Context context_;
  Buffer<char> spare_;
  Edge last_ = kNoEdge;
};

bool counts_from_one(Format format) {
  return format == Format::kMetis || format == Format::kMatrixMarket || format == Format::kLfr;
}

/// Writes a line for each node, formatted on all threads.
void write_lines(Node nodes, OutputFile& file, FunctionRef<void(Node, std::string&)> line) {
  constexpr Node kLines = 4096;
  std::vector<std::pair<Node, std::string>> ring(2 * worker_count());
  Count next = 0;
  const auto produce = [&](std::size_t chunk) {
    ring[chunk].first = static_cast<Node>(next);
    return std::exchange(next, next + kLines) < nodes;
  };
  const auto transform = [&](std::size_t chunk) {
    const Node begin = ring[chunk].first;
    std::string text = std::move(ring[chunk].second);  // The chunks share cache lines.
    text.clear();
    for (Node node = begin; node < std::min(nodes, begin + kLines); ++node) line(node, text);
    ring[chunk].second = std::move(text);
  };
  ordered_pipeline(ring.size(), produce, transform,
                   [&](std::size_t chunk) { file.write(ring[chunk].second); });
}

}  // namespace

void write_graph(const SortedGraph& graph, FileType type, OutputFile& file, Context context) {
  Writer(graph, type, file, context).run();
}

bool lists_both_directions(Format format) {
  return format == Format::kMetis || format == Format::kLfr;
}

bool holds_isolated_nodes(Format format) {
  return format == Format::kMetis || format == Format::kMatrixMarket || format == Format::kThrill;
}

std::size_t writer_memory(FileType type, Count edges) {
  const std::size_t sorter =
      lists_both_directions(type.format) ? Sorter::least_memory(2 * edges) * 3 / 2 : 0;
  return Writer::chunk_bytes(type) + sorter;
}

Count expected_bytes(Format format, Node nodes, Count edges) {
  if (format == Format::kBinary) return 8 * edges;
  if (format == Format::kThrill) return 4 * edges + nodes;
  double digits = 1;  // Of a random id, on average.
  for (Count power = 10; power < nodes; power *= 10)
    digits += 1 - static_cast<double>(power) / nodes;
  const Count ids = (format == Format::kLfr ? 4 : 2) * edges;
  return static_cast<Count>(static_cast<double>(ids) * (digits + 1));
}

bool needs_id_map(Format format, const NodeLabels& labels, Node nodes) {
  if (format == Format::kBinary)
    return labels.named() || (nodes > 0 && labels.number(nodes - 1) > kNoNode);
  if (format != Format::kThrill && !counts_from_one(format)) return false;
  return !labels.consecutive() || labels.base > (counts_from_one(format) ? 1 : 0);
}

void write_id_map(Format format, const NodeLabels& labels, Node nodes, OutputFile& file) {
  write_lines(nodes, file, [&](Node node, std::string& text) {
    append_decimal(text, node + (counts_from_one(format) ? 1 : 0));
    text += '\t';
    if (labels.named()) {
      append_field(text, labels.names[node]);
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

}  // namespace lfrgen
