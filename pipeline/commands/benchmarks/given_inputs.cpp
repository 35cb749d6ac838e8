#include "pipeline/commands/benchmarks/given_inputs.hpp"

#include "core/formats/files/destination.hpp"
#include "core/formats/files/digest.hpp"
#include "core/formats/reading/node_tables/added_nodes.hpp"
#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/formats/reading/node_tables/values.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/pairs.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen {
namespace {

void record_hash(const Request& request, const std::optional<std::string>& input, Digest& digest,
                 Figures& hashes) {
  const std::string& option = hashes.emplace_back(request.figure(input)).name;
  hashes.back().value = digest.finish();
  const Figure::Value stored = value_of(request.replayed_hashes, option);
  if (stored == Figure::Value() || stored == hashes.back().value) return;
  refuse(
      "--{0} {1} has changed since {2} was written: its SHA-256 is {3}, and was {4}. Name the "
      "original with --{0}, or take "
      "\"{5}\" out of a copy of the manifest to use its options on other input",
      option, input.value(), request.config.value(), to_text(hashes.back().value),
      excerpt(to_text(stored)), kHashesKey);
}

/// For a step before the model is known. A refusal names a budget for the whole job, as far as the
/// number of nodes tells.
void fit_step(const Request& request, Node nodes, Run& run, FunctionRef<std::size_t()> needed) {
  const Count copies = request.scale.value_or(1);
  const Count a_node =
      (request.keeps_split() ? 36 + 4 * copies : 64 + 8 * copies) * (request.directed ? 3 : 2) / 2;
  const std::size_t whole = request.command == kFit ? 0 : a_node * nodes + 20 * kMiB;
  run.resources().fit([&] {
    const std::size_t own = needed();
    return own <= run.resources().memory ? own : std::max(own, whole);
  });
}

Node nodes_of(const Arrays& arrays) {
  if (arrays.nodes > kMaxNodes)
    refuse("{} nodes are above the limit of {}", arrays.nodes, kMaxNodes);
  return static_cast<Node>(arrays.nodes);
}

std::optional<IdPairs> edges_of(const Arrays* arrays, Digest& digest) {
  if (arrays == nullptr || !arrays->edges) return std::nullopt;
  const std::span<const std::uint64_t> ends = ids_of(*arrays->edges);
  IdPairs pairs = IdPairs::of_array(ends);
  pairs.nodes = nodes_of(*arrays);
  pairs.size_hint += sizeof(Count) * pairs.nodes;
  for (const Count end : ends) {
    if (end >= pairs.nodes)
      refuse("an edge has the node {}, but there are {} nodes", end, pairs.nodes);
  }
  digest.add(std::as_bytes(ends));
  return pairs;
}

Communities communities_of(std::span<const NodePair> memberships, Node nodes, Digest& digest) {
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
  digest.add(std::as_bytes(std::span(seats)));
  std::vector<Community> own;
  for (auto seat = seats.begin(); seat != seats.end(); own.clear()) {
    const Node node = upper(*seat);
    for (; seat != seats.end() && upper(*seat) == node; ++seat) own.push_back(lower(*seat));
    communities.memberships.set(node, own);
  }
  return communities;
}

Communities read_given_communities(const Request& request, Graph& graph, Run& run,
                                   Figures& hashes) {
  Digest digest;
  Communities communities;
  const std::size_t held =
      graph.edges ? input_memory(request, graph) + graph.edge_share : sizeof(Count) * graph.nodes();
  fit_step(request, graph.nodes(), run,
           [&] { return held + 4 * Sorter::least_memory(graph.nodes()); });
  run.perform("read communities", 0, 0, run.resources().memory - held, [&](Context context) {
    communities = request.arrays != nullptr && request.arrays->memberships
                      ? communities_of(*request.arrays->memberships, graph.nodes(), digest)
                      : read_input_communities(request, graph, run.session(), context, &digest);
    label_added_nodes(graph, communities, context);
    communities.adopt_own_numbers();
  });
  if (!request.reading.community_attribute)
    record_hash(request, request.communities, digest, hashes);
  return communities;
}

std::shared_ptr<const NodeMixing> read_node_mixing(const Request& request,
                                                   std::optional<KnownNodes> nodes, Run& run,
                                                   Figures& hashes) {
  Digest digest;
  Buffer<double> shares;
  if (request.arrays != nullptr && request.arrays->node_mixing) {
    const std::span<const double> given = *request.arrays->node_mixing;
    const auto bad =
        std::find_if(given.begin(), given.end(), [](double mu) { return !(mu >= 0 && mu <= 1); });
    if (bad != given.end())
      refuse("--node-mixing has {} for node {}, which is not from 0 to 1", *bad,
             bad - given.begin());
    if (given.size() < 2 || given.size() > kMaxNodes)
      refuse("--node-mixing needs a value for each node, and has {}", given.size());
    shares.assign(given.begin(), given.end());
    digest.add(std::as_bytes(given));
  } else {
    shares = read_shares(
        InputFile(request.node_mixing.value(), run.resources().memory, false, &digest), nodes);
  }
  record_hash(request, request.node_mixing, digest, hashes);
  return std::make_shared<NodeMixing>(std::move(shares));
}

/// For communities that have no graph.
Node count_nodes(const Request& request, const NodeMixing* mixing) {
  if (request.lfr.nodes() > 0) return request.lfr.nodes();
  if (mixing != nullptr) return static_cast<Node>(mixing->of_node.size());
  if (request.arrays != nullptr && request.arrays->memberships) return nodes_of(*request.arrays);
  if (Destination(request.communities.value()).is_stream)
    request.required(request.lfr.degrees.nodes, "communities from a pipe cannot be counted first");
  return count_listed_nodes(*request.communities, request.input_community_format);
}

std::shared_ptr<Network> network_of(const Request& request, Communities communities, Graph graph,
                                    Run& run) {
  const Count edges = graph.edges ? graph.edges->size() : 0;
  const std::size_t of_seats = communities.memberships.memory();
  const std::size_t held =
      communities.memory() + Cover::memory_for(communities.memberships, communities.count) +
      (graph.edges ? graph.held_memory() + graph.degree_bytes_a_node() *
                                               (graph.nodes() + of_seats / sizeof(Community))
                   : 0);
  fit_step(request, graph.nodes(), run, [&] {
    return held + Sorter::least_memory(edges) + WordStream::memory_for_serial_drain();
  });
  std::shared_ptr<Network> network;
  run.perform("subgraphs", edges, 0, run.resources().memory - held, [&](Context context) {
    network = std::make_shared<Network>(std::move(communities));
    if (graph.edges)
      network->real.emplace(std::move(graph), network->cover,
                            context.without(WordStream::memory_for_serial_drain()));
  });
  return network;
}

}  // namespace

GraphWithCommunities read_with_communities(const Request& request, Run& run, Figures& hashes) {
  Digest digest;
  Graph graph = read_input(request, edges_of(request.arrays, digest), run, &digest);
  record_hash(request, request.input, digest, hashes);
  if (graph.edges->size() == 0)
    request.reject(request.input, "has no edges, so there is nothing to imitate");
  Communities communities = read_given_communities(request, graph, run, hashes);
  return {std::move(graph), std::move(communities)};
}

GivenInputs GivenInputs::read(const Request& request, Run& run, ToCaller* caller) {
  GivenInputs given;
  GraphWithCommunities read;
  std::optional<KnownNodes> nodes;
  if (request.input) {
    read = read_with_communities(request, run, given.hashes);
    note_losses(request, read.graph, run.session());
    if (caller != nullptr) caller->show_real(read.graph);
    nodes.emplace(KnownNodes{read.graph.labels, read.graph.nodes()});
  }
  if (request.node_mixing) given.node_mixing = read_node_mixing(request, nodes, run, given.hashes);
  if (!request.communities) return given;
  if (!request.input) {
    read.graph.resize(count_nodes(request, given.node_mixing.get()));
    read.communities = read_given_communities(request, read.graph, run, given.hashes);
  }
  given.network = network_of(request, std::move(read.communities), std::move(read.graph), run);
  return given;
}

}  // namespace lfrgen
