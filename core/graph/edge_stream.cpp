#include "core/graph/edge_stream.hpp"

#include "core/support/opaque.hpp"

namespace lfrgen {

EdgeStream relabelled(EdgeStream edges, NodeMap ids, GraphKind kind) {
  const Node* const table = ids->data();
  if (has_arcs(kind)) {
    return mapped(std::move(edges), [table, owner = std::move(ids)](Edge arc) {
      return make_arc(table[first(arc)], table[second(arc)]);
    });
  }
  return mapped(std::move(edges), [table, owner = std::move(ids)](Edge edge) {
    return make_edge(table[first(edge)], table[second(edge)]);
  });
}

void relabel(std::span<Edge> edges, std::span<const Node> ids, GraphKind kind) {
  if (has_arcs(kind)) {
    for (Edge& arc : edges) arc = make_arc(ids[first(arc)], ids[second(arc)]);
    return;
  }
  for (Edge& edge : edges) edge = make_edge(ids[first(edge)], ids[second(edge)]);
}

void push_both_directions(std::span<const Edge> edges, Sorter& sorter) {
  sorter.push(edges);
  visit_mapped(
      edges, [](Edge edge) { return reversed(edge); }, sorter.pusher());
}

void add_to_degrees(std::span<const Edge> edges, std::span<Degree> of_first,
                    std::span<Degree> of_second) {
  for (std::size_t i = 0; i < edges.size(); ++i) {
    prefetch_to_write(&of_second[second(edges[std::min(i + 32, edges.size() - 1)])]);
    ++of_first[first(edges[i])];
    ++of_second[second(edges[i])];
  }
}

std::unique_ptr<Sorter> edge_sorter(Node nodes, Count edges, Context context, GraphKind kind) {
  const Sorter::Shape shape = has_arcs(kind) ? Sorter::Shape::kEven : Sorter::Shape::kMinOfTwo;
  return std::make_unique<Sorter>(nodes, edges, shape, context);
}

EdgeStream sorted_edges(EdgeStream edges, Node nodes, Context context, GraphKind kind) {
  std::unique_ptr<Sorter> sorter =
      edge_sorter(nodes, context.team.sum(edges.size()), context, kind);
  edges.drain(sorter->pusher());
  return stream_of(std::move(sorter));
}

EdgeStream sorted_both_ways(EdgeStream edges, Node nodes, Context context) {
  std::unique_ptr<Sorter> sorter =
      edge_sorter(nodes, context.team.sum(2 * edges.size()), context, GraphKind::kDirected);
  edges.drain([&](std::span<const Edge> block) { push_both_directions(block, *sorter); });
  return stream_of(std::move(sorter));
}

}  // namespace lfrgen
