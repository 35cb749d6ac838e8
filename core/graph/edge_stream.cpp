#include "core/graph/edge_stream.hpp"

#include <array>

#include "core/support/parallel.hpp"

namespace lfrgen {

std::size_t SpanSource::read(std::span<Edge> out) {
  const std::size_t size = std::min(out.size(), rest_.size());
  std::copy_n(rest_.begin(), size, out.begin());
  rest_ = rest_.subspan(size);
  return size;
}

std::size_t read_fully(EdgeSource& source, std::span<Edge> out) {
  std::size_t size = 0;
  for (std::size_t added = 1; added > 0 && size < out.size(); size += added) {
    added = source.read(out.subspan(size));
  }
  return size;
}

void drain_in_parallel(EdgeSource& source, FunctionRef<void(std::span<Edge>)> visit) {
  const std::size_t tokens = 2 * worker_count();
  Buffer<Edge> ring(tokens * kHandOver);
  std::vector<std::span<Edge>> filled(tokens);
  const auto produce = [&](std::size_t token) {
    const auto room = std::span(ring).subspan(token * kHandOver, kHandOver);
    filled[token] = room.first(source.read(room));
    return !filled[token].empty();
  };
  ordered_pipeline(
      tokens, produce, [&](std::size_t token) { visit(filled[token]); }, [](std::size_t) {});
}

void drain_in_order(EdgeSource& source, EdgeVisitor visit) {
  Buffer<Edge> block(kHandOver);
  while (const std::size_t size = source.read(block)) visit(std::span(block).first(size));
}

void relabel(std::span<const Edge> edges, std::span<const Node> ids, EdgeVisitor out) {
  std::array<Edge, kHandOver> block;
  while (!edges.empty()) {
    const std::size_t size = std::min(edges.size(), block.size());
    for (std::size_t i = 0; i < size; ++i) {
      block[i] = make_edge(ids[first(edges[i])], ids[second(edges[i])]);
    }
    out(std::span(block).first(size));
    edges = edges.subspan(size);
  }
}

}  // namespace lfrgen
