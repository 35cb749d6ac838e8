#include "pipeline/stages/to_caller.hpp"

#include "core/support/error_text.hpp"

namespace lfrgen {

void ToCaller::run(Input input, Context context) {
  static const NodeLabels kPlaces;
  const NodeLabels& labels = shows_real_ids_ ? kPlaces : input.graph.labels;
  if (labels.named())
    refuse("the graph's nodes have names, which a callback cannot take. Write it to --output");
  if (input.graph.memberships) copy_memberships(*input.graph.memberships);
  if (input.graph.macro_memberships != nullptr)
    hand_over_macro_level(*input.graph.macro_memberships);
  edges_ = input.graph.edges.size();
  Buffer<Weight> weights;
  Buffer<Edge> block(std::min<Count>(edges_, kBlock));
  Buffer<NodePair> pairs(block.size());
  while (const std::size_t size = input.graph.edges.read(block)) {
    for (std::size_t i = 0; i < size; ++i)
      pairs[i] = {labels.number(first(block[i])), labels.number(second(block[i]))};
    input.graph.weights.take(size, weights);
    input.graph.weights.complete(std::span(block).first(size), weights);
    const std::span<const NodePair> edges = std::span(pairs).first(size);
    receiver_ != nullptr ? receiver_->edges(edges, weights) : callback_(edges);
    context.progress.advance(size);
  }
  if (takes_many()) after_graph_();
}

void ToCaller::show_real(const Graph& graph) {
  shows_real_ids_ = receiver_ != nullptr && receiver_->real_ids;
  std::string id;
  for (Node node = 0; node < graph.nodes() && shows_real_ids_; ++node, id.clear()) {
    graph.labels.append_id(id, node, append_verbatim);
    receiver_->real_ids(id);
  }
  if (receiver_ == nullptr || !receiver_->real_edges) return;
  std::vector<NodePair> pairs;
  graph.edges->stream().drain_in_order([&](std::span<const Edge> edges) {
    pairs.clear();
    for (const Edge edge : edges) pairs.push_back({first(edge), second(edge)});
    receiver_->real_edges(pairs);
  });
}

void ToCaller::check_takes(bool weights) const {
  if (weights && receiver_ == nullptr)
    refuse(
        "the graph will have weights, which this function cannot hand over. Use one that takes a "
        "Receiver, or write it to --output");
}

void ToCaller::hand_over_macro_level(const Memberships& macro) const {
  if (receiver_ == nullptr || !receiver_->macro_communities) return;
  Buffer<Community> labels(macro.nodes());
  for (Node node = 0; node < macro.nodes(); ++node) labels[node] = macro.of(node).front();
  receiver_->macro_communities(labels);
}

void ToCaller::copy_memberships(CopiedMemberships memberships) {
  report_.membership_offsets.reserve(Count{memberships.nodes()} + 1);
  report_.communities.reserve(memberships.nodes());
  report_.membership_offsets.push_back(0);
  for (Node node = 0; node < memberships.nodes(); ++node) {
    memberships.for_each(node, [&](Community own) { report_.communities.push_back(own); });
    report_.membership_offsets.push_back(report_.communities.size());
  }
}

}  // namespace lfrgen
