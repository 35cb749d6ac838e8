// The jobs that make a random graph with given degrees: realize and randomize.

#include "core/support/parallel.hpp"
#include "lfr/communities/feasibility.hpp"
#include "null_models/given_degrees/given_arc_degrees.hpp"
#include "null_models/given_degrees/given_degrees.hpp"
#include "null_models/given_graph/given_graph.hpp"
#include "pipeline/commands/jobs.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/outcome.hpp"
#include "pipeline/commands/steps/output.hpp"
#include "pipeline/commands/steps/seed.hpp"
#include "pipeline/commands/steps/teamwork.hpp"
#include "pipeline/flow/samples.hpp"
#include "pipeline/stages/to_file.hpp"
#include "pipeline/stages/weights.hpp"

namespace lfrgen {
namespace {

/// Where the graphs and the manifest of such a job go.
class Delivery {
 public:
  /// Refuses places that cannot be written.
  Delivery(const Request& request, ToCaller* caller)
      : request_(request),
        caller_(caller),
        path_(output_path(request, caller)),
        type_(output_type(request, path_)) {
    if (request.manifest == path_ && caller == nullptr)
      request.reject(request.manifest, "is also the --output");
    Outputs outputs(request.force, request.files());
    if (request.manifest) outputs.announce(*request.manifest, FileRoles::kManifest);
    if (request.samples > 1 && caller != nullptr && !caller->takes_many())
      request.reject(request.samples, "is more than the one graph that a caller can take");
    if (request.samples > 1 && caller == nullptr && path_.find("{}") == std::string::npos)
      request.reject(request.output,
                     "needs {} for the index of each of the --samples, as in 'null-{}.txt'");
    for (Count i = 0; i < request.samples && caller == nullptr; ++i)
      outputs.announce(path_of(i), FileRoles::kGraph);
  }

  /// Makes each sample from its seed, and returns the manifest.
  Manifest deliver(const Model& model, FunctionRef<Seed(Count)> seed_of_sample, Run& run,
                   const Finishers& finishers = {}) const {
    require_one_job(request_, {}, run.team());
    std::optional<ToFile> file;
    const auto writer_of = [&](Count sample) -> WriteStage& {
      if (caller_ != nullptr) return *caller_;
      file.emplace(path_of(sample), type_, request_.force, request_.files(), run.session(),
                   request_.shards);
      if (sample > 0) file->ignore_isolated_nodes();
      return *file;
    };
    WriteStage& any = writer_of(0);
    const Outline& outline = model.outline();
    check_space(outline, Pipeline(model, request_.method, any, finishers).fit(run.resources()),
                run.resources());
    const bool is_endless =
        caller_ != nullptr && caller_->takes_many() && !request_.gives(request_.samples);
    return record(
        make_samples({model, request_.method, is_endless ? Series::kEndless : request_.samples,
                      seed_of_sample, writer_of, any.least_memory(outline.edges), finishers},
                     run),
        run);
  }

 private:
  std::string path_of(Count sample) const {
    std::string path = path_;
    if (request_.command != kRandomize) return path;
    for (std::size_t at = 0; (at = path.find("{}")) != std::string::npos;)
      path.replace(at, 2, std::to_string(sample));
    return path;
  }

  void check_space(const Outline& outline, const Expected& expected,
                   const Resources& resources) const {
    resources.check_space(
        expected.scratch_bytes, path_,
        request_.samples * foreseeable_bytes(type_, path_, request_.with_weights(outline)));
  }

  Manifest record(Summary summary, Run& run) const {
    Request made = granted(request_, run.resources());
    made.output = caller_ == nullptr ? std::optional(path_) : std::nullopt;
    made.format = caller_ == nullptr ? std::optional(type_) : std::nullopt;
    Manifest manifest{spec_of(made.command).name, recorded_options(made)};
    record_outcome(std::move(summary), run, manifest);
    Outputs outputs(made.force, made.files());
    if (made.manifest && run.team().is_first())
      outputs.add(*made.manifest, FileRoles::kManifest).write(to_json(manifest));
    outputs.commit();
    return manifest;
  }

  const Request& request_;
  ToCaller* caller_;
  std::string path_;
  FileType type_;
};

void prepare_for_own_trades(Request& request) {
  Method& method = request.method;
  if (!request.gives(method.algorithm)) method.algorithm = &kImCb;
  if (method.algorithm->steps != Randomizer::Steps::kAnyTrades)
    request.reject(method.algorithm, "cannot take a caller's trades. Use im-cb or em-cb");
  constexpr std::string_view kProblem = "does not go with a caller's own trades";
  if (request.gives(method.trades)) request.reject(method.trades, kProblem);
  if (request.gives(method.rounds)) request.reject(method.rounds, kProblem);
  if (request.gives(method.start)) request.reject(method.start, kProblem);
  method.start = Start::kInput;
  method.rounds = 0;
  request.rounds_rule = RoundsRule::kFixed;
}

/// They refer to the graph's lists, which stay where they are when it moves.
Finishers weights_for(const Request& request, const Graph& graph) {
  if (!graph.weights) return {};
  const WeightedEdges input{*graph.edges, *graph.weights};
  if (request.weights == WeightUse::kShuffle) return {shuffled_weights(input, graph.weight_range)};
  if (!graph.weight_range.is_positive())
    request.reject(request.weights, "needs weights above 0, and the graph has others. Use shuffle");
  if (graph.weight_range.has_extreme)
    request.reject(request.weights, "needs weights from 1e-30 to 1e30. Scale them, or use shuffle");
  return {weights_with_strengths(input)};
}

Manifest realize_arcs(Request request, ToCaller* caller, Session& session) {
  Run run(session, Resources::of(request.allowance, request.output, session.team()));
  const Delivery delivery(request, caller);
  const ListsOfEnds& lists = request.lists_of_ends();
  std::optional<GivenArcDegrees> model;
  with_threads(run.resources().threads, [&] {
    model.emplace(request.kind(), lists.of_tails->values, lists.of_heads->values, request.method);
  });
  const Seed seed(request.seed.emplace(seed_of(request, session)));
  return delivery.deliver(
      model.value(), [&](Count) { return seed; }, run);
}

}  // namespace

Manifest realize_job(Request request, ToCaller* caller, Session& session) {
  check_for_team(request, session.team());
  if (has_arcs(request.kind())) return realize_arcs(std::move(request), caller, session);
  DegreeParameters& degrees = request.lfr.degrees;
  const bool bounded = degrees.given || degrees.max;
  DegreeSequence typical = resolve(degrees);
  Run run(session, Resources::of(request.allowance, request.output, session.team()));
  const Delivery delivery(request, caller);
  if (!bounded) session.note(fmt::format("using --max-degree {}", degrees.largest()));
  const Seed seed(request.seed.emplace(seed_of(request, session)));
  return delivery.deliver(
      GivenDegrees(degrees, std::move(typical), request.method), [&](Count) { return seed; }, run);
}

Manifest randomize_job(Request request, const InMemory& given, ToCaller* caller, Session& session) {
  if (given.trades) prepare_for_own_trades(request);
  Run run(session, Resources::of(request.allowance, request.output));
  const Delivery delivery(request, caller);
  Graph graph = read_input(request, given.graph, run);
  note_losses(request, graph, session);
  const Finishers finishers = weights_for(request, graph);
  std::optional<GivenGraph> model;
  with_threads(run.resources().threads,
               [&] { model.emplace(std::move(graph), request.method, given.trades); });
  const Seed seed(request.seed.emplace(seed_of(request, session)));
  return delivery.deliver(
      model.value(), [&](Count sample) { return seed.split(sample); }, run, finishers);
}

}  // namespace lfrgen
