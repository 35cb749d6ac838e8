#pragma once

#include "core/formats/files/output_file.hpp"
#include "core/formats/format.hpp"
#include "core/formats/reading/labels.hpp"
#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// A finished graph on its way out.
struct SortedGraph {
  Node nodes;
  EdgeStream edges;
  const NodeLabels& labels;
};

/// Formats and compresses on all threads, and writes in order. Progress is counted in edges.
void write_graph(SortedGraph graph, FileType type, OutputFile& file, Context context);

/// The least share that `write_graph` needs.
std::size_t writer_memory(FileType type, Count edges);

/// What a format writes with.
class GraphWriter {
 public:
  /// Each chunk is compressed on its own, so its size is part of the bytes and never varies.
  static constexpr std::size_t kChunkEdges = 16 * kKiB;

  /// Consecutive edges, and room for their text.
  struct Chunk {
    std::span<Edge> edges;
    /// The edge before the first, or kNoEdge.
    Edge previous = kNoEdge;
    Buffer<char> text;
    std::string names;

    std::string_view text_until(const char* end) const { return {text.data(), end}; }
  };

  GraphWriter(SortedGraph graph, FileType type, OutputFile& file, Context context)
      : graph_(std::move(graph)),
        edges_(graph_.edges.size()),
        type_(type),
        file_(file),
        context_(context) {}

  Node nodes() const { return graph_.nodes; }
  Count edges() const { return edges_; }
  const NodeLabels& labels() const { return graph_.labels; }

  /// Every file starts with this, if only with nothing: an empty file is not a valid archive.
  void write(std::string_view bytes);

  /// Writes what `format` makes of each chunk, on all threads. A format that lists both directions
  /// gets arcs. Returns the last, or kNoEdge.
  Edge write_chunks(FunctionRef<std::string_view(Chunk&)> format);

  /// For a format that takes the edges itself.
  EdgeStream& stream() { return graph_.edges; }
  Progress& progress() { return context_.progress; }

 private:
  std::size_t chunks() const;
  EdgeStream both_directions();

  SortedGraph graph_;
  Count edges_;
  FileType type_;
  OutputFile& file_;
  Context context_;
  Buffer<char> spare_;
};

}  // namespace lfrgen
