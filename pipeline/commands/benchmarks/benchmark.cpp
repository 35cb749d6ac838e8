#include "pipeline/commands/benchmarks/benchmark.hpp"

#include "core/support/parallel.hpp"
#include "lfr/communities/feasibility.hpp"
#include "lfr/directed/directed_lfr.hpp"
#include "lfr/given_communities/given_communities.hpp"
#include "lfr/given_communities/replica.hpp"
#include "lfr/hierarchical/hierarchical_lfr.hpp"
#include "lfr/plain/plain_lfr.hpp"
#include "pipeline/commands/steps/outcome.hpp"
#include "pipeline/stages/clustering.hpp"
#include "pipeline/stages/weights.hpp"

namespace lfrgen {
namespace {

/// The lists may be all that tells the number of nodes.
void take_given(const GivenInputs& given, LfrParameters& lfr) {
  Node& nodes = lfr.degrees.nodes;
  if (given.network) nodes = given.network->cover.nodes();
  if (!given.node_mixing) return;
  const Count listed = given.node_mixing->of_node.size();
  if (nodes == 0) nodes = static_cast<Node>(listed);
  if (listed != nodes || nodes < 2)
    refuse("--node-mixing has {} values, and needs one for each of {} nodes", listed,
           std::max(nodes, 2U));
  lfr.mixing.by_node = given.node_mixing;
  lfr.mixing.mu = given.node_mixing->mean;
}

void check_limits(const Request& request, const Network& network, Node copies) {
  const Cover& cover = network.cover;
  const Count largest = std::max({cover.nodes(), cover.seats(), network.communities.count});
  if (copies * largest > kMaxNodes) {
    request.reject(request.scale,
                   fmt::format("gives more than {} nodes or memberships. The most is {}", kMaxNodes,
                               kMaxNodes / largest));
  }
  if (request.lfr.clustering && cover.homeless() > 0)
    request.reject(request.lfr.clustering,
                   "needs a community for every node. Give each one, or leave it out");
}

std::shared_ptr<const Model> model_on(const std::shared_ptr<const Network>& network,
                                      Request& request, Node copies, const Progress& progress) {
  check_limits(request, *network, copies);
  if (request.keeps_split()) return std::make_shared<Replica>(network, copies, request.method);
  if (!network->real) {
    choose_max_degree(request.lfr, network->cover);
    resolve(request.lfr.degrees);
  }
  return std::make_shared<GivenCommunities>(network, request.lfr, copies, progress);
}

/// Those of a typical global graph.
Count typical_rounds(const Outline& outline, const Method& method) {
  const std::optional<Subgraph>& global = outline.layers.back().largest;
  if (!global) return method.rounds.value_or(Rounds::kLeast);
  const Relaxation typical(*global->degrees);
  return method.rounds_for(typical, method.pairs_ends(typical)).count;
}

}  // namespace

std::shared_ptr<const Model> drawn_model(LfrParameters& lfr) {
  DegreeSequence typical = resolve(lfr);
  if (lfr.is_directed()) return std::make_shared<DirectedLfr>(lfr, std::move(typical));
  if (lfr.macro_mixing) return std::make_shared<HierarchicalLfr>(lfr, std::move(typical));
  return std::make_shared<PlainLfr>(lfr, std::move(typical));
}

Benchmark::Benchmark(Request asked, GivenInputs inputs, const Progress& progress)
    : given(std::move(inputs)), request(std::move(asked)) {
  LfrParameters& lfr = request.lfr;
  take_given(given, lfr);
  model = given.network ? model_on(given.network, request, copies(), progress) : drawn_model(lfr);
  if (lfr.clustering) finishers.push_back(target_clustering(lfr));
  if (lfr.weight_mixing) finishers.push_back(planted_weights(lfr));
  const auto chosen = [&](std::string_view name, const std::optional<Node>& value) {
    if (value && !request.gives(value)) defaults += fmt::format(" {} {}", name, *value);
  };
  chosen(lfr.names().max_degree, lfr.degrees.max);
  chosen(lfr.names().min_community, lfr.min_community);
  chosen(lfr.names().max_community, lfr.max_community);
  chosen(lfr.names().min_macro_community, lfr.min_macro_community);
  chosen(lfr.names().max_macro_community, lfr.max_macro_community);
}

Benchmark benchmark_of(Request request, GivenInputs given, Run& run) {
  if (!given.network) return Benchmark(std::move(request), std::move(given));
  const Progress progress(run.session().stop_flag());
  std::optional<Benchmark> benchmark;
  with_threads(run.resources().threads,
               [&] { benchmark.emplace(std::move(request), std::move(given), progress); });
  return std::move(benchmark.value());
}

Manifest Benchmark::manifest(const Resources& resources, bool copied_lists) const {
  Figures options = recorded_options(granted(request, resources), copied_lists);
  record_rounds(options, typical_rounds(model->outline(), request.method));
  Figures requested = model->requested();
  for (const auto& finisher : finishers) {
    for (Figure& figure : finisher->requested()) requested.push_back(std::move(figure));
  }
  return {.command = spec_of(kGenerate).name,
          .options = std::move(options),
          .requested = std::move(requested),
          .hashes = given.hashes};
}

void Benchmark::make(WriteStage& writer, Run& run, Manifest& manifest) const {
  record_outcome(pipeline(writer).run(Seed(request.seed.value()), run), run, manifest);
}

}  // namespace lfrgen
