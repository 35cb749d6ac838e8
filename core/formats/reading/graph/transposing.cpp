#include "core/formats/reading/graph/transposing.hpp"

#include "core/support/assertions.hpp"

namespace lfrgen {

void transpose(Graph& graph, Context context) {
  LFRGEN_ALWAYS_ASSERT(graph.labels.sides.size() == 2 && !graph.weights);
  const Node rows = graph.labels.rows;
  const Node columns = graph.nodes() - rows;
  const auto turn = [=](Edge arc) { return make_arc(second(arc) - rows, first(arc) + columns); };
  EdgeStream turned =
      sorted_edges(mapped(graph.edges->stream(), turn), columns, context, graph.kind);
  graph.edges = std::make_unique<EdgeList>(context.with(graph.edge_share));
  turned.drain_in_order(graph.edges->appender());
  graph.degrees.swap(graph.in_degrees);
  for (Buffer<Degree>* degrees : {&graph.degrees, &graph.in_degrees})
    std::rotate(degrees->begin(), degrees->begin() + rows, degrees->end());
  std::swap(graph.labels.sides.front(), graph.labels.sides.back());
  graph.labels.rows = columns;
}

}  // namespace lfrgen
