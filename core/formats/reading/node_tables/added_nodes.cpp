#include "core/formats/reading/node_tables/added_nodes.hpp"

#include <numeric>

#include "core/formats/text/fields.hpp"

namespace lfrgen {
namespace {

template <class T>
void permute(Buffer<T>& values, std::span<const Node> old_nodes) {
  if (values.empty()) return;
  Buffer<T> moved(values.size());
  for (Node node = 0; node < moved.size(); ++node) moved[node] = values[old_nodes[node]];
  values = std::move(moved);
}

/// The nodes with edges keep their order, and so the edges do.
void renumber(Graph& graph, Memberships& memberships, std::span<const Node> old_nodes,
              Context context) {
  permute(graph.labels.numbers, old_nodes);
  permute(graph.degrees, old_nodes);
  permute(graph.in_degrees, old_nodes);
  Memberships moved(old_nodes.size());
  for (Node node = 0; node < moved.nodes(); ++node)
    moved.set(node, memberships.of(old_nodes[node]));
  memberships = std::move(moved);
  auto edges = std::make_unique<EdgeList>(context.with(graph.edge_share));
  relabelled(stream_of(std::move(graph.edges)), std::make_shared<Buffer<Node>>(inverted(old_nodes)),
             graph.kind)
      .drain_in_order(edges->appender());
  graph.edges = std::move(edges);
}

}  // namespace

void label_added_nodes(Graph& graph, Communities& communities, Context context) {
  const Dictionary added = std::exchange(communities.added_nodes, {});
  NodeLabels& labels = graph.labels;
  if (added.size() == 0) return;
  if (labels.named()) {
    for (Node node = 0; node < added.size(); ++node) labels.names.add(added[node]);
    return;
  }
  const Node known = graph.nodes() - added.size();
  Buffer<Count> numbers(graph.nodes());
  for (Node node = 0; node < graph.nodes(); ++node)
    numbers[node] = node < known ? labels.number(node) : parse_whole(added[node - known]).value();
  Buffer<Node> old_nodes(graph.nodes());
  std::iota(old_nodes.begin(), old_nodes.end(), 0);
  std::sort(old_nodes.begin(), old_nodes.end(),
            [&](Node a, Node b) { return numbers[a] < numbers[b]; });
  labels.numbers = std::move(numbers);
  renumber(graph, communities.memberships, old_nodes, context);
  labels.base = labels.numbers.front();
  if (labels.numbers.back() - labels.base + 1 == graph.nodes()) release(labels.numbers);
}

}  // namespace lfrgen
