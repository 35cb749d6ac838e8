#include "core/options/bindings.hpp"
#include "model/options/connection.hpp"
#include "model/options/method.hpp"
#include "pipeline/commands/steps/delivery.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/null_model.hpp"
#include "pipeline/commands/steps/tables.hpp"

namespace lfrgen {
namespace {

using namespace rows;

OptionRows sample_rows() {
  return {{"Method", "samples", whole(&SampleCount::samples, "K", 1, 1'000'000),
           "independent null models; {} in the output name is the index from 0 (1)"}};
}

const OptionGroup kSampleOptions{sample_rows};

OptionGroups groups() {
  return {&kConfigOptions,     &kGraphOptions,   &kDirectedOptions,       &kBipartiteOptions,
          &kNullWeightOptions, &kParsingOptions, &kBlockCommunityOptions, &kCommunityLayoutOptions,
          &kConnectedOptions,  &kBlockOptions,   &kMethodOptions,         &kSampleOptions,
          &kResourceOptions,   &kOutputOptions,  &kManifestOptions,       &kQuietOptions};
}

void prepare_for_own_trades(Arguments& arguments) {
  auto& method = arguments.get<Method>();
  if (!arguments.gives(method.algorithm)) method.algorithm = &kImCb;
  if (method.algorithm->steps != Randomizer::Steps::kAnyTrades)
    arguments.reject(method.algorithm, "cannot take a caller's trades. Use im-cb or em-cb");
  constexpr std::string_view kProblem = "does not go with a caller's own trades";
  if (arguments.gives(method.trades)) arguments.reject(method.trades, kProblem);
  if (arguments.gives(method.rounds)) arguments.reject(method.rounds, kProblem);
  if (arguments.gives(method.start)) arguments.reject(method.start, kProblem);
  for (const std::string_view option : {"connected", "blocks"}) {
    if (arguments.uses(option)) arguments.settings().find(option)->reject(kProblem);
  }
  method.start = Start::kInput;
  method.rounds = 0;
  arguments.get<Sampling>().rounds_rule = Sampling::RoundsRule::kFixed;
}

Result run_randomize(Job& job, Session& session) {
  Arguments& arguments = job.arguments;
  if (job.given.trades) prepare_for_own_trades(arguments);
  Run run(session, resources_of(arguments));
  const Delivery delivery(job, session);
  Graph graph = read_input(arguments, job.given.graph, run);
  note_losses(arguments, graph, session);
  Communities communities = read_null_communities(job, graph, run);
  NullModel null(job, std::move(graph), communities.memberships, run);
  communities = {};
  return result_of(delivery.deliver(
      null.model(), [&](Count sample) { return null.seed_of(sample); }, run, null.finishers()));
}

}  // namespace

extern const Command kRandomize{
    .name = "randomize",
    .usage = "GRAPH [options] --output FILE",
    .positional = "input",
    .summary = "Randomise a graph, keeping each node's id and degree",
    .examples =
        "lfrgen randomize network.csv --output null.csv\n"
        "lfrgen randomize network.txt.gz --samples 100 --seed 1 --output 'null-{}.txt'\n"
        "lfrgen randomize network.csv --connected --blocks degrees --output null.csv\n"
        "lfrgen randomize brain.csv --weights anneal --format matrix --output null.csv\n"
        "lfrgen randomize citations.txt --directed --output null.txt\n"
        "lfrgen randomize species.csv --bipartite --format matrix --output null.csv",
    .groups = groups,
    .prepare = start_from_input,
    .run = run_randomize};

}  // namespace lfrgen
