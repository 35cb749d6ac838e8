#include "pipeline/commands/benchmarks/given_inputs.hpp"

#include "core/formats/files/destination.hpp"
#include "core/formats/files/digest.hpp"
#include "core/formats/reading/node_tables/added_nodes.hpp"
#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/formats/reading/node_tables/values.hpp"
#include "core/graph/connectivity/community_pieces.hpp"
#include "model/options/connection.hpp"
#include "model/options/method.hpp"
#include "pipeline/commands/benchmarks/model_choice.hpp"
#include "pipeline/commands/steps/blocks.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/pairs.hpp"
#include "pipeline/stages/to_caller.hpp"

namespace lfrgen {
namespace {

std::optional<IdPairs> edges_of(const Arrays* arrays, const std::optional<Input>& input) {
  if (arrays == nullptr || !arrays->edges) return std::nullopt;
  IdPairs pairs = pairs_on(*arrays->edges, within_limit(arrays->nodes));
  input.value().hash_array(std::as_bytes(*arrays->edges));
  return pairs;
}

Communities read_given_communities(const Job& job, Graph& graph, Run& run) {
  const Arguments& arguments = job.arguments;
  const Arrays* const arrays = job.given.arrays;
  Communities communities;
  const std::size_t held = graph.edges ? input_memory(arguments, graph) + graph.edge_share
                                       : sizeof(Count) * graph.nodes();
  run.resources().fit_step([&] { return held + 4 * Sorter::least_memory(graph.nodes()); });
  run.perform("read communities", 0, 0, run.resources().memory - held, [&](Context context) {
    communities = arrays != nullptr && arrays->memberships
                      ? communities_of_pairs(arguments.get<CommunityInput>().source.value(),
                                             *arrays->memberships, graph.nodes())
                      : read_input_communities(arguments, graph, run.session(), context);
    label_added_nodes(graph, communities, context);
    communities.adopt_own_numbers();
  });
  return communities;
}

Buffer<double> shares_of(std::span<const double> given, const std::optional<Input>& input) {
  const auto bad =
      std::find_if(given.begin(), given.end(), [](double mu) { return !(mu >= 0 && mu <= 1); });
  if (bad != given.end())
    refuse("--node-mixing has {} for node {}, which is not from 0 to 1", *bad, bad - given.begin());
  if (given.size() < 2 || given.size() > kMaxNodes)
    refuse("--node-mixing needs a value for each node, and has {}", given.size());
  input.value().hash_array(std::as_bytes(given));
  return {given.begin(), given.end()};
}

std::shared_ptr<const NodeMixing> read_node_mixing(const Job& job, std::optional<KnownNodes> nodes,
                                                   Run& run) {
  const std::optional<Input>& input = job.arguments.get<MixingChoice>().by_node;
  if (const Arrays* arrays = job.given.arrays; arrays != nullptr && arrays->node_mixing)
    return std::make_shared<NodeMixing>(shares_of(*arrays->node_mixing, input));
  Buffer<double> shares;
  input.value().read([&](Digest* digest) {
    shares = read_shares(InputFile(input->path, run.resources().memory, false, digest), nodes);
  });
  return std::make_shared<NodeMixing>(std::move(shares));
}

/// For communities that have no graph.
Node count_nodes(const Job& job, const NodeMixing* mixing) {
  const Node& nodes = job.arguments.get<DegreeLaw>().nodes;
  const auto& communities = job.arguments.get<CommunityInput>();
  if (nodes > 0) return nodes;
  if (mixing != nullptr) return static_cast<Node>(mixing->of_node.size());
  if (const Arrays* arrays = job.given.arrays; arrays != nullptr && arrays->memberships)
    return within_limit(arrays->nodes);
  if (Destination(communities.source.value().path).is_stream)
    job.arguments.required(nodes, "communities from a pipe cannot be counted first");
  return count_listed_nodes(communities.source->path, community_reading_of(job.arguments));
}

/// The pieces of the real communities, as communities.
Communities pieces_of(const Memberships& memberships, EdgeList& edges) {
  CommunityPieces pieces(memberships);
  edges.visit([&](std::span<const Edge> block) { pieces.see(block); });
  Communities result;
  result.memberships = pieces.as_communities(result.count);
  return result;
}

// A cut that is asked for joins the pieces of a real community. Otherwise they stay.
std::shared_ptr<Network> network_on(Communities communities, const Graph& graph,
                                    const Connection& connection) {
  if (!graph.edges || !connection.connected || connection.has_own_cut())
    return std::make_shared<Network>(std::move(communities), connection);
  const Communities pieces = pieces_of(communities.memberships, *graph.edges);
  return std::make_shared<Network>(std::move(communities), connection, &pieces);
}

std::shared_ptr<Network> network_of(const Arguments& arguments, Communities communities,
                                    Graph graph, Run& run) {
  const auto& connection = arguments.get<Connection>();
  const Count edges = graph.edges ? graph.edges->size() : 0;
  const std::size_t of_seats = communities.memberships.memory();
  std::size_t held =
      communities.memory() + Cover::memory_for(communities.memberships, communities.count) +
      (graph.edges ? graph.held_memory() + graph.degree_bytes_a_node() *
                                               (graph.nodes() + of_seats / sizeof(Community))
                   : 0);
  const auto perform = [&](std::string name, std::size_t least, FunctionRef<void(Context)> body) {
    run.resources().fit_step([&] {
      return held + least + Sorter::least_memory(edges) + WordStream::memory_for_serial_drain();
    });
    run.perform(std::move(name), edges, 0, run.resources().memory - held, body);
  };
  std::shared_ptr<Network> network;
  const auto make_cover = [&] {
    if (!network) network = network_on(std::move(communities), graph, connection);
  };
  if (graph.edges && connection.is_wanted()) {
    // Each seat may be a piece.
    perform("connectivity", 8 * of_seats, [&](Context context) {
      make_cover();
      network->cohesion.take_real(*graph.edges, network->cover,
                                  arguments.get<Replication>().keeps_split, context);
    });
    held += network->cohesion.memory() + 2 * sizeof(Index) * network->cover.communities();
  }
  if (arguments.uses("blocks")) {
    make_cover();
    network->blocks = read_blocks(arguments, graph, network->cover.memberships(), held, run);
    held += network->blocks->memory();
  }
  perform("subgraphs", 0, [&](Context context) {
    make_cover();
    if (graph.edges)
      network->real.emplace(std::move(graph), network->cover,
                            context.without(WordStream::memory_for_serial_drain()));
  });
  return network;
}

}  // namespace

GraphWithCommunities read_with_communities(const Job& job, Run& run) {
  const std::optional<Input>& input = job.arguments.get<GraphInput>().graph;
  Graph graph = read_input(job.arguments, edges_of(job.given.arrays, input), run);
  if (graph.edges->size() == 0)
    job.arguments.reject(input, "has no edges, so there is nothing to imitate");
  Communities communities = read_given_communities(job, graph, run);
  return {std::move(graph), std::move(communities)};
}

GivenInputs read_given_inputs(const Job& job, Run& run) {
  const Arguments& arguments = job.arguments;
  const bool has_graph = arguments.uses("like");
  GivenInputs given;
  if (const auto read_own = model_of(arguments).read)
    given.own = read_own(arguments, run.resources().memory);
  GraphWithCommunities read;
  std::optional<KnownNodes> nodes;
  if (has_graph) {
    read = read_with_communities(job, run);
    note_losses(arguments, read.graph, run.session());
    if (job.caller != nullptr) job.caller->show_real(read.graph);
    nodes.emplace(read.graph.known_nodes());
  }
  if (arguments.uses("node-mixing")) given.node_mixing = read_node_mixing(job, nodes, run);
  if (!arguments.uses("communities")) return given;
  if (!has_graph) {
    read.graph.resize(count_nodes(job, given.node_mixing.get()));
    read.communities = read_given_communities(job, read.graph, run);
  }
  given.network = network_of(arguments, std::move(read.communities), std::move(read.graph), run);
  return given;
}

}  // namespace lfrgen
