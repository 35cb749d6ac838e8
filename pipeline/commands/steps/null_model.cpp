#include "pipeline/commands/steps/null_model.hpp"

#include "core/graph/numbering.hpp"
#include "core/options/bindings.hpp"
#include "core/support/parallel.hpp"
#include "havel_hakimi/uniqueness.hpp"
#include "model/options/connection.hpp"
#include "model/options/method.hpp"
#include "model/weights/annealing.hpp"
#include "pipeline/commands/steps/blocks.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/outcome.hpp"
#include "pipeline/commands/steps/seed.hpp"
#include "pipeline/flow/samples.hpp"
#include "pipeline/stages/annealed_weights.hpp"
#include "pipeline/stages/weights.hpp"

namespace lfrgen {
namespace {

using namespace rows;
using Use = WeightInput::Use;

/// The branch of the job's seed that no sample takes.
enum Branch : Count { kBlocks = ~Count{0} };

OptionRows weight_rows() {
  return {{"Input", "weights",
           choice(&WeightInput::use, {{"drop", Use::kDrop},
                                      {"shuffle", Use::kShuffle},
                                      {"strengths", Use::kStrengths},
                                      {"anneal", Use::kAnneal}}),
           "deal the input's weights out at random, fit new weights that keep each node's "
           "strength, or deal the input's out so that the strengths nearly stay (drop)"}};
}

OptionRows block_community_rows() {
  return {null_community_row("with --blocks: the graph's communities, which no block crosses")};
}

void complete_block_communities(Arguments& arguments) {
  arguments.check_needs("communities", "blocks");
  check_files_name_nodes(arguments);
}

bool anneals(const Arguments& arguments) {
  return arguments.get_or_defaults<WeightInput>().use == Use::kAnneal;
}

void check_annealing(const Arguments& arguments, const Graph& graph) {
  const std::optional<Use>& use = arguments.get<WeightInput>().use;
  if (graph.edges->size() > kMostAnnealedEdges)
    arguments.reject(
        use, fmt::format("takes up to {} edges. Use shuffle or strengths", kMostAnnealedEdges));
  if (arguments.uses("blocks") && has_both_signs(*graph.weights))
    arguments.reject(use,
                     "cannot keep --blocks if only some weights are negative. Leave out --blocks, "
                     "or use shuffle");
}

/// They refer to the graph's lists, which stay where they are when it moves.
Finishers weights_for(const Arguments& arguments, const Graph& graph) {
  if (!graph.weights) return {};
  const std::optional<Use>& use = arguments.get<WeightInput>().use;
  const WeightedEdges input{*graph.edges, *graph.weights};
  if (use == Use::kShuffle) return {shuffled_weights(input, graph.weight_range)};
  if (use == Use::kAnneal) {
    check_annealing(arguments, graph);
    return {annealed_weights(input, graph.weight_range, arguments.get<Method>())};
  }
  if (!graph.weight_range.is_positive())
    arguments.reject(
        use,
        "needs weights above 0, and the graph has others. Use shuffle, or without --blocks anneal");
  if (graph.weight_range.has_extreme)
    arguments.reject(use, "needs weights from 1e-30 to 1e30. Scale them, or use anneal or shuffle");
  return {weights_with_strengths(input)};
}

/// A caller's pairs of an id and a community, for the ids that the graph has.
std::vector<NodePair> by_node(std::span<const NodePair> memberships, const Graph& graph) {
  std::vector<NodePair> pairs;
  Numbering number;
  for (const auto [id, community] : memberships) {
    if (community > kMaxNodes)
      refuse("the community {} is too large. Count them from 0", community);
    if (const std::optional<Node> node = graph.labels.find(id, graph.nodes()))
      pairs.push_back({*node, number(static_cast<Community>(community))});
  }
  return pairs;
}

}  // namespace

const OptionGroup kNullWeightOptions{weight_rows};
const OptionGroup kBlockCommunityOptions{block_community_rows, complete_block_communities};

Option null_community_row(std::string help) {
  auto binding = input_file(&CommunityInput::source, "FILE|ATTRIBUTE");
  binding->takes_labels = true;
  return {"Input", "communities", binding, std::move(help)};
}

void check_files_name_nodes(const Arguments& arguments) {
  if (kind_of(arguments) != GraphKind::kBipartite) return;
  const auto refuse_file = [&](const std::optional<Input>& input) {
    if (input && !input->labels)
      arguments.reject(input, "cannot name the nodes of two sides. Use --blocks degrees or auto");
  };
  refuse_file(arguments.get<CommunityInput>().source);
  const auto& blocks = arguments.get<BlockChoice>();
  if (blocks.kind() == BlockChoice::Kind::kGiven) refuse_file(blocks.source);
}

void start_from_input(Arguments& arguments) { arguments.get<Sampling>().has_input_start = true; }

Communities read_null_communities(const Job& job, Graph& graph, Run& run) {
  const Arguments& arguments = job.arguments;
  const std::optional<Input>& input = arguments.get<CommunityInput>().source;
  if (!input) return {};
  if (input->labels) return communities_of_labels(*input, graph.nodes());
  const Node nodes = graph.nodes();
  if (const Arrays* const arrays = job.given.arrays; arrays != nullptr && arrays->memberships)
    return communities_of_pairs(*input, by_node(*arrays->memberships, graph), nodes);
  const std::size_t held = input_memory(arguments, graph);
  Communities communities;
  run.resources().fit_step([&] { return held + 4 * Sorter::least_memory(nodes); });
  run.perform("read communities", 0, 0, run.resources().memory - held, [&](Context context) {
    communities = read_input_communities(arguments, graph, run.session(), context);
  });
  graph.resize(nodes);
  return communities;
}

NullModel::NullModel(Job& job, Graph graph, const Memberships& communities, Run& run,
                     std::size_t held)
    : job_(job),
      method_(job.arguments.get<Method>()),
      run_(run),
      finishers_(weights_for(job.arguments, graph)),
      seed_(choose_seed(job.arguments.get<Sampling>(), run.session())) {
  const Arguments& arguments = job.arguments;
  // One draw of the blocks serves all samples.
  std::shared_ptr<const Memberships> blocks;
  if (arguments.uses("blocks"))
    blocks = read_blocks(arguments, graph, communities, held + input_memory(arguments, graph), run)
                 .draw(seed_.split(kBlocks), Progress(run.session().stop_flag()));
  with_threads(run.resources().threads,
               [&] { model_.emplace(std::move(graph), method_, job.given.trades, blocks); });
  warn_if_fixed();
}

// A complete graph is a usual input for annealing, which is about its weights.
void NullModel::warn_if_fixed() {
  Session& session = run_.session();
  if (has_one_graph(*model().outline().layers.front().largest.value().degrees)) {
    const char* const text =
        "no other graph has these degrees, so every null model has the same edges as the input";
    anneals(job_.arguments) ? session.note(fmt::format("{}, and only the weights move", text))
                            : session.warn(text);
  } else if (method_.start == Start::kInput && method_.rounds == 0U && !job_.given.trades) {
    session.warn(fmt::format("with {} 0, every null model has the same edges as the input{}",
                             job_.arguments.spelling()("rounds"),
                             method_.is_guarded ? ", but for any switches that connect it" : ""));
  }
}

Expected NullModel::fit(Examiner& examiner) {
  return Pipeline(model(), method_, examiner, finishers_).fit(run_.resources());
}

std::size_t NullModel::free_memory() {
  return run_.resources().memory - std::min(run_.resources().memory, model().outline().tables);
}

Manifest NullModel::examine(Count samples, Examiner& examiner) {
  run_.resources().check_space(fit(examiner).scratch_bytes, "-", 0);
  Summary summary = make_samples(
      {model(), method_, samples, [&](Count sample) { return seed_of(sample); },
       [&](Count /*sample*/) -> WriteStage& { return examiner; }, 0, finishers_, &examiner},
      run_);
  Manifest manifest = manifest_of(job_.arguments);
  record_outcome(std::move(summary), run_, manifest);
  manifest.costs.reset();
  std::erase_if(manifest.options, [&](const Figure& option) {
    return job_.arguments.table().find(option.name)->is(Option::kCircumstance);
  });
  return manifest;
}

}  // namespace lfrgen
