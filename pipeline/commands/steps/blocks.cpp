#include "pipeline/commands/steps/blocks.hpp"

#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/graph/numbering.hpp"
#include "core/support/error_text.hpp"
#include "model/options/connection.hpp"

namespace lfrgen {
namespace {

using Kind = BlockChoice::Kind;

/// Nodes that only the file has are left out.
Partition given_blocks(const Input& input, Graph& graph, Session& session, Context context) {
  const Node nodes = graph.nodes();
  Communities blocks;
  if (input.labels) {
    blocks = communities_of_labels(input, nodes);
  } else {
    input.read(
        [&](Digest* digest) { blocks = read_communities(input.path, {}, graph, context, digest); });
  }
  graph.resize(nodes);
  if (!blocks.warning.empty()) session.warn(blocks.warning);
  if (const Node homeless = blocks.homeless(); homeless > 0)
    session.note(fmt::format("{} nodes are in no block, and count as one", homeless));
  Partition partition = by_memberships(blocks.memberships);
  partition.resize(nodes);
  return partition;
}

}  // namespace

NodeBlocks read_blocks(const Arguments& arguments, Graph& graph, const Memberships& within,
                       std::size_t held, Run& run) {
  const auto& choice = arguments.get<BlockChoice>();
  const Count edges = graph.edges->size();
  run.resources().fit_step(
      [&] { return held + 2 * NodeBlocks::least_memory(graph.nodes(), edges); });
  std::optional<NodeBlocks> blocks;
  run.perform("read blocks", edges, 0, run.resources().memory - held, [&](Context context) {
    Partition parts = by_memberships(within);
    parts.resize(graph.nodes(), 0);
    if (choice.kind() == Kind::kGiven)
      parts = refined(parts, given_blocks(choice.source.value(), graph, run.session(), context));
    if (choice.kind() == Kind::kDegrees) parts = refined(parts, graph.degrees);
    if (choice.kind() == Kind::kDegrees && has_arcs(graph.kind))
      parts = refined(parts, graph.in_degrees);
    if (choice.kind() != Kind::kAuto) return void(blocks.emplace(parts));
    // They are only scanned, so they stay in RAM only if that is easy.
    const std::size_t all = 3 * sizeof(Edge) * edges + 512 * kKiB;
    const std::size_t kept = all <= context.memory / 8 ? all : 512 * kKiB;
    blocks.emplace(parts, graph.edges->stream(),
                   context.without(kept + 2 * sizeof(Index) * parts.size()), context.with(kept));
  });
  return std::move(blocks.value());
}

Communities communities_of_labels(const Input& input, Node nodes) {
  const std::span<const std::uint32_t> labels = *input.labels;
  if (labels.size() != nodes)
    refuse("--{} has {} labels, and needs one for each of {} nodes", input.option, labels.size(),
           nodes);
  input.hash_array(std::as_bytes(labels));
  Communities communities{Memberships(nodes)};
  Numbering number;
  for (Node node = 0; node < nodes; ++node) communities.memberships.set(node, number(labels[node]));
  communities.count = static_cast<Community>(number.ids.size());
  return communities;
}

Communities communities_of_pairs(const Input& input, std::span<const NodePair> memberships,
                                 Node nodes) {
  Buffer<Word> seats;
  Communities communities{Memberships(nodes)};
  for (const auto [node, community] : memberships) {
    if (node >= nodes)
      refuse("the communities have the node {}, but there are {} nodes", node, nodes);
    if (community > nodes + memberships.size())
      refuse("the community {} is far beyond their number. Count them from 0", community);
    seats.push_back(make_word(static_cast<Node>(node), static_cast<Community>(community)));
    communities.count = std::max(communities.count, static_cast<Community>(community + 1));
  }
  std::sort(seats.begin(), seats.end());
  input.hash_array(std::as_bytes(std::span(seats)));
  std::vector<Community> own;
  for (auto seat = seats.begin(); seat != seats.end(); own.clear()) {
    const Node node = upper(*seat);
    for (; seat != seats.end() && upper(*seat) == node; ++seat) own.push_back(lower(*seat));
    communities.memberships.set(node, own);
  }
  return communities;
}

}  // namespace lfrgen
