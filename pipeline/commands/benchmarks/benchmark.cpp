#include "pipeline/commands/benchmarks/benchmark.hpp"

#include "core/support/parallel.hpp"
#include "model/options/connection.hpp"
#include "model/options/method.hpp"
#include "pipeline/commands/benchmarks/model_choice.hpp"
#include "pipeline/commands/steps/outcome.hpp"
#include "pipeline/commands/steps/output.hpp"
#include "pipeline/stages/clustering.hpp"
#include "pipeline/stages/survey.hpp"
#include "pipeline/stages/weights.hpp"

namespace lfrgen {
namespace {

/// The lists may be all that tells the number of nodes.
void take_nodes(const GivenInputs& given, Arguments& arguments) {
  Node nodes =
      given.network ? given.network->cover.nodes() : arguments.get_or_defaults<DegreeLaw>().nodes;
  if (given.node_mixing) {
    const Count listed = given.node_mixing->of_node.size();
    if (nodes == 0) nodes = static_cast<Node>(listed);
    if (listed != nodes || nodes < 2)
      refuse("--node-mixing has {} values, and needs one for each of {} nodes", listed,
             std::max(nodes, 2U));
  }
  if (arguments.find<DegreeLaw>() != nullptr) arguments.get<DegreeLaw>().nodes = nodes;
  resolve_shares(arguments, nodes);
}

/// Empty if the model has no such option, or the job uses it.
std::string cure_for_pieces(const Arguments& arguments) {
  const auto* const connection = arguments.find<Connection>();
  if (connection == nullptr || connection->is_wanted()) return "";
  if (arguments.uses("like"))
    return "With --connected, a community has only the pieces of the real one";
  return fmt::format(
      "--connected prevents that where the degrees allow it{}",
      arguments.get<Method>().revision.has_variants() ? "" : ", in a later --revision");
}

Finishers finishers_of(const Arguments& arguments, const GivenInputs& given,
                       const Outline& outline) {
  Finishers finishers;
  if (const auto target = arguments.get_or_defaults<ClusteringTarget>().coefficient)
    finishers.push_back(
        target_clustering(*target, arguments.spelling()("clustering"), arguments.get<Method>()));
  if (given.network && given.network->real) finishers.push_back(likeness(given.network));
  // The original generators have no such option, and their files no place for the count.
  if (arguments.table().command != "classic" && !outline.columns.empty())
    finishers.push_back(disconnection_count(cure_for_pieces(arguments)));
  if (const auto& law = arguments.get_or_defaults<WeightLaw>(); law.mixing) {
    const std::optional<double> mu =
        given.node_mixing ? given.node_mixing->mean : arguments.get_or_defaults<MixingChoice>().mu;
    finishers.push_back(planted_weights(law, mu, arguments.spelling()));
  }
  return finishers;
}

/// Those of a typical global graph.
Count typical_rounds(const Outline& outline, const Method& method) {
  const std::optional<Subgraph>& global = outline.layers.back().largest;
  if (!global) return method.rounds.value_or(Rounds::kLeast);
  const Relaxation typical(*global->degrees);
  const Method own = outline.layers.back().own(method);
  return own.rounds_for(typical, own.pairs_ends(typical)).count;
}

}  // namespace

Benchmark::Benchmark(Arguments asked, GivenInputs inputs, const Progress& progress, Advice advice)
    : given(std::move(inputs)), arguments(std::move(asked)) {
  take_nodes(given, arguments);
  const ModelDescriptor& descriptor = model_of(arguments);
  DegreeSequence typical;
  if (descriptor.resolve != nullptr) typical = descriptor.resolve(arguments, given, advice);
  model = descriptor.make(arguments, given, typical, progress);
  finishers = finishers_of(arguments, given, model->outline());
  defaults = chosen_options(arguments);
}

GraphShape Benchmark::shape() const { return with_weights(arguments, model->outline()); }

Benchmark benchmark_of(Arguments arguments, GivenInputs given, Run& run, Advice advice) {
  if (!given.network) return Benchmark(std::move(arguments), std::move(given), {}, advice);
  const Progress progress(run.session().stop_flag());
  std::optional<Benchmark> benchmark;
  with_threads(run.resources().threads, [&] {
    benchmark.emplace(std::move(arguments), std::move(given), progress, advice);
  });
  return std::move(benchmark.value());
}

Manifest Benchmark::manifest(const Resources& resources, bool copied_lists) const {
  Figures options = recorded_options(granted(arguments, resources), copied_lists);
  record_rounds(options, typical_rounds(model->outline(), arguments.get<Method>()));
  Figures requested = model->requested();
  for (const auto& finisher : finishers) {
    for (Figure& figure : finisher->requested()) requested.push_back(std::move(figure));
  }
  return {.command = arguments.table().command,
          .options = std::move(options),
          .requested = std::move(requested),
          .hashes = arguments.inputs().hashes,
          .relative_paths = arguments.inputs().relative_paths};
}

void Benchmark::make(WriteStage& writer, Run& run, Manifest& manifest) const {
  record_outcome(pipeline(writer).run(Seed(arguments.get<Sampling>().seed.value()), run), run,
                 manifest);
}

}  // namespace lfrgen
