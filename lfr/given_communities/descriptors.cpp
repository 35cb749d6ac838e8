// The two models on a user's communities: with drawn degrees, and with those of a real graph.

#include "lfr/given_communities/given_communities.hpp"
#include "lfr/given_communities/replica.hpp"
#include "model/descriptor.hpp"
#include "model/options/connection.hpp"
#include "model/options/degree_law.hpp"
#include "model/options/finishers.hpp"
#include "model/options/input.hpp"
#include "model/options/method.hpp"

namespace lfrgen {
namespace {

void check_limits(const Arguments& arguments, const Network& network) {
  const auto& replication = arguments.get_or_defaults<Replication>();
  const Cover& cover = network.cover;
  const Count largest = std::max({cover.nodes(), cover.seats(), network.communities.count});
  if (replication.copies() * largest > kMaxNodes) {
    arguments.reject(replication.scale,
                     fmt::format("gives more than {} nodes or memberships. The most is {}",
                                 kMaxNodes, kMaxNodes / largest));
  }
  const auto& clustering = arguments.get<ClusteringTarget>().coefficient;
  if (clustering && cover.homeless() > 0)
    arguments.reject(clustering,
                     "needs a community for every node. Give each one, or leave it out");
}

DegreeSequence resolve_given(Arguments& arguments, const GivenInputs& given, Advice advice) {
  check_limits(arguments, *given.network);
  if (given.network->real) return {};
  auto& law = arguments.get<DegreeLaw>();
  choose_max_degree(law, given.mixing(arguments.get<MixingChoice>()), given.network->cover);
  return resolve(law, advice);
}

std::shared_ptr<const Model> make(const Arguments& arguments, const GivenInputs& given,
                                  const DegreeSequence& /*typical*/, const Progress& progress) {
  const auto& replication = arguments.get_or_defaults<Replication>();
  if (replication.keeps_split)
    return std::make_shared<Replica>(given.network, replication.copies(), arguments.get<Method>());
  DegreeLaw law = arguments.get_or_defaults<DegreeLaw>();
  if (given.network->real) law.names = spelling_with_mixing(arguments);
  return std::make_shared<GivenCommunities>(given.network, std::move(law),
                                            given.mixing(arguments.get<MixingChoice>()),
                                            replication.copies(), progress);
}

void prepare_replica(Arguments& arguments) {
  const auto forbid = [&](const auto& field, std::string_view problem) {
    if (arguments.gives(field)) arguments.reject(field, problem);
  };
  const auto& mixing = arguments.get<MixingChoice>();
  const std::optional<Input>& graph = arguments.get<GraphInput>().graph;
  const std::optional<Input>& communities = arguments.required(
      arguments.get<CommunityInput>().source, "name the communities of the graph in --like");
  forbid(arguments.get<DegreeLaw>().nodes, "does not go with --like. For more nodes, use --scale");
  forbid(arguments.get<Direction>().out_degrees,
         "does not go with --like, which keeps them. Leave it out");
  if (graph->path == "-" &&
      (communities->path == "-" || (mixing.by_node && mixing.by_node->path == "-")))
    arguments.reject(graph, kOneStandardInput);
  auto& replication = arguments.get<Replication>();
  if (replication.copies() > 1) {
    arguments.check_apart("clustering", "scale");
    arguments.check_apart("weight-mixing", "scale");
  }
  replication.keeps_split = !mixing.mu && !mixing.by_node;
  arguments.get<Sampling>().has_input_start = replication.keeps_split;
}

}  // namespace

extern const ModelDescriptor kLfrOnGivenCommunities{
    .family = "lfr",
    .selector = "communities",
    .groups = {&kGivenCommunityOptions, &kCommunityLayoutOptions, &kGraphSizeOptions,
               &kDegreeLawOptions, &kMixingOptions, &kNodeMixingOptions, &kDirectionOptions,
               &kConnectedOptions, &kMinCutOptions, &kWeightOptions, &kClusteringOptions},
    .columns = {&kCommunitiesColumn},
    .resolve = resolve_given,
    .make = make};

extern const ModelDescriptor kLfrReplica{
    .family = "lfr",
    .selector = "like",
    .groups = {&kReplicaOptions, &kParsingOptions, &kGivenCommunityOptions,
               &kCommunityLayoutOptions, &kMixingOptions, &kNodeMixingOptions, &kDirectionOptions,
               &kConnectedOptions, &kMinCutOptions, &kBlockOptions, &kWeightOptions,
               &kClusteringOptions},
    .columns = {&kCommunitiesColumn, &kBlocksColumn, &kOriginsColumn},
    .prepare = prepare_replica,
    .resolve = resolve_given,
    .make = make};

}  // namespace lfrgen
