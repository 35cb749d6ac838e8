#include "pipeline/stages/to_caller.hpp"

#include "core/support/error_text.hpp"

namespace lfrgen {
namespace {

template <class Function>
Function borrowed(const Function& function) {
  return function ? Function([&function](auto... values) { function(values...); }) : nullptr;
}

}  // namespace

ToCaller::Callbacks ToCaller::Callbacks::of_edges(const EdgeCallback& edges) {
  return {{[&edges](std::span<const NodePair> block, std::span<const double>) { edges(block); }},
          false};
}

ToCaller::Callbacks ToCaller::Callbacks::of(const Receiver& receiver) {
  return {{borrowed(receiver.edges), borrowed(receiver.macro_communities),
           borrowed(receiver.real_ids), borrowed(receiver.real_edges)}};
}

void ToCaller::run(Input input, Context context) {
  static const NodeLabels kPlaces;
  const NodeLabels& labels = shows_real_ids_ ? kPlaces : input.graph.labels;
  if (labels.named())
    refuse("the graph's nodes have names, which a callback cannot take. Write it to --output");
  for (const NodeColumn& column : input.graph.columns) {
    const NodeGroups* const groups = column.groups();
    if (groups == nullptr) continue;
    &column == &input.graph.columns.front() ? copy_memberships(groups->memberships)
                                            : hand_over(*column.heading, groups->memberships);
  }
  edges_ = input.graph.edges.size();
  Buffer<Weight> weights;
  Buffer<Edge> block(std::min<Count>(edges_, kBlock));
  Buffer<NodePair> pairs(block.size());
  while (const std::size_t size = input.graph.edges.read(block)) {
    for (std::size_t i = 0; i < size; ++i)
      pairs[i] = {labels.number(first(block[i])), labels.number(second(block[i]))};
    input.graph.weights.take(size, weights);
    input.graph.weights.complete(std::span(block).first(size), weights);
    to_.receiver.edges(std::span(pairs).first(size), weights);
    context.progress.advance(size);
  }
  if (takes_many()) to_.after_graph();
}

void ToCaller::show_real(const Graph& graph) {
  shows_real_ids_ = to_.receiver.real_ids != nullptr;
  std::string id;
  for (Node node = 0; node < graph.nodes() && shows_real_ids_; ++node, id.clear()) {
    graph.labels.append_id(id, node, append_verbatim);
    to_.receiver.real_ids(id);
  }
  if (!to_.receiver.real_edges) return;
  std::vector<NodePair> pairs;
  graph.edges->stream().drain_in_order([&](std::span<const Edge> edges) {
    pairs.clear();
    for (const Edge edge : edges) pairs.push_back({first(edge), second(edge)});
    to_.receiver.real_edges(pairs);
  });
}

void ToCaller::check_takes(bool weights) const {
  if (weights && !to_.takes_weights)
    refuse(
        "the graph will have weights, which this function cannot hand over. Use one that takes a "
        "Receiver, or write it to --output");
}

void ToCaller::hand_over(const ColumnHeading& heading, CopiedMemberships memberships) const {
  const bool has_own_callback =
      heading.name == "macro-communities" && to_.receiver.macro_communities;
  if (!has_own_callback && !to_.columns) return;
  Buffer<Community> groups(memberships.nodes(), ~Community{0});
  for (Node node = 0; node < groups.size(); ++node)
    memberships.for_each(node, [&](Community group) { groups[node] = group; });
  if (has_own_callback) to_.receiver.macro_communities(groups);
  if (to_.columns) to_.columns(heading.name, groups);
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
