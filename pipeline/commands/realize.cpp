#include "core/support/parallel.hpp"
#include "model/feasibility.hpp"
#include "model/options/connection.hpp"
#include "model/options/degree_law.hpp"
#include "model/options/input.hpp"
#include "null_models/given_degrees/degree_lists.hpp"
#include "null_models/given_degrees/given_arc_degrees.hpp"
#include "null_models/given_degrees/given_degrees.hpp"
#include "pipeline/commands/steps/delivery.hpp"
#include "pipeline/commands/steps/seed.hpp"
#include "pipeline/commands/steps/tables.hpp"
#include "pipeline/commands/steps/teamwork.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

OptionGroups groups() {
  return {&kConfigOptions,    &kDirectedOptions,   &kBipartiteOptions, &kGraphSizeOptions,
          &kDegreeLawOptions, &kDegreeListOptions, &kConnectedOptions, &kMethodOptions,
          &kResourceOptions,  &kOutputOptions,     &kShardOptions,     &kManifestOptions,
          &kQuietOptions};
}

std::unique_ptr<Model> model_with_arcs(const Arguments& arguments, const Run& run) {
  const GraphKind kind = kind_of(arguments);
  const auto& lists = arguments.get<DegreeLists>();
  std::unique_ptr<Model> model;
  with_threads(run.resources().threads, [&] {
    model = std::make_unique<GivenArcDegrees>(
        kind, lists.of_tails(kind)->values, lists.of_heads(kind)->values, arguments.get<Method>());
  });
  return model;
}

std::unique_ptr<Model> model_with_edges(Arguments& arguments) {
  auto& law = arguments.get<DegreeLaw>();
  try {
    DegreeSequence typical = resolve(law);
    return std::make_unique<GivenDegrees>(law, std::move(typical), arguments.get<Method>());
  } catch (const Refusal& refusal) {
    // Degrees that pass the checks always have a graph, so the nearest values need no trial.
    refusal.pass_on(law.names, "", [](std::string_view, double) { return true; });
  }
}

Result run_realize(Job& job, Session& session) {
  Arguments& arguments = job.arguments;
  check_for_team(arguments, arguments.get<Output>().path.value_or(""), session.team());
  std::unique_ptr<Model> model;
  if (!has_arcs(kind_of(arguments))) model = model_with_edges(arguments);
  Run run(session, resources_of(arguments, session.team()));
  const Delivery delivery(job, session);
  if (!model) model = model_with_arcs(arguments, run);
  if (const std::string chosen = chosen_options(arguments); !chosen.empty())
    session.note("using" + chosen);
  const Seed seed(choose_seed(arguments.get<Sampling>(), session));
  return result_of(delivery.deliver(
      *model, [&](Count) { return seed; }, run));
}

}  // namespace

extern const Command kRealize{
    .name = "realize",
    .usage = "(--degrees FILE | degree options) [options] --output FILE",
    .positional = "config",
    .summary = "Make a random simple graph with given degrees",
    .examples =
        "lfrgen realize --degrees degrees.txt --output graph.txt\n"
        "lfrgen realize --nodes 1M --min-degree 10 --max-degree 1000 --output graph.metis\n"
        "lfrgen realize --directed --out-degrees out.txt --in-degrees in.txt --output arcs.txt",
    .groups = groups,
    .prepare = follow_degree_lists,
    .run = run_realize,
    .runs_in_teams = true};

}  // namespace lfrgen
