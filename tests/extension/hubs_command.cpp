// A whole command in one file: it counts a graph's nodes from a given degree on.

#include "core/options/bindings.hpp"
#include "pipeline/commands/command.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/tables.hpp"
#include "pipeline/options/record.hpp"

namespace lfrgen {
namespace {

struct HubRule {
  Degree least = 2;
};

OptionRows hub_rows() {
  using namespace rows;
  return {
      {"Hubs", "hub-degree", whole(&HubRule::least, "K", 0), "least degree of a hub (2)", kSweeps}};
}

const OptionGroup kHubOptions{hub_rows};

OptionGroups groups() {
  return {&kConfigOptions,   &kGraphOptions, &kParsingOptions, &kHubOptions,
          &kResourceOptions, &kJsonOptions,  &kQuietOptions};
}

Count count_hubs(const Graph& graph, const Arguments& arguments) {
  return std::count_if(graph.degrees.begin(), graph.degrees.end(),
                       [&](Degree degree) { return degree >= arguments.get<HubRule>().least; });
}

Result run_hubs(Job& job, Session& session) {
  Run run(session, resources_of(job.arguments));
  const Graph graph = read_input(job.arguments, job.given.graph, run);
  Manifest manifest{.command = "hubs",
                    .options = recorded_options(job.arguments),
                    .hashes = job.arguments.inputs().hashes};
  if (job.sweep.empty()) manifest.realised = {{"hubs", count_hubs(graph, job.arguments)}};
  for (const SweepPoint& point : job.sweep)
    manifest.realised.push_back({point.name, count_hubs(graph, point.arguments)});
  return {to_json(manifest), stats_table(manifest.realised)};
}

}  // namespace

extern const Command kHubs{.name = "hubs",
                           .usage = "GRAPH [options]",
                           .positional = "input",
                           .summary = "Count the hubs of a graph",
                           .examples = "lfrgen hubs network.txt --hub-degree 100",
                           .groups = groups,
                           .run = run_hubs,
                           .sweeps = true};

}  // namespace lfrgen
