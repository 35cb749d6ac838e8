#include "core/options/bindings.hpp"
#include "model/options/connection.hpp"
#include "model/options/method.hpp"
#include "pipeline/commands/null_tests/comparison_tables.hpp"
#include "pipeline/commands/null_tests/measuring.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/null_model.hpp"

namespace lfrgen {
namespace {

using namespace rows;

struct Significance {
  Count samples = 1000;
  bool csv = false;
  bool values = false;
};

OptionRows own_rows() {
  return {
      null_community_row("the graph's communities, for their modularity. No block crosses one"),
      {"Statistics", "samples", whole(&Significance::samples, "N", 2, 1'000'000'000),
       "the null models to compare with (1000)"},
      {"Output", "csv", flag(&Significance::csv), "print all figures as CSV", kUnrecorded},
      {"Output", "values", flag(&Significance::values),
       "with --json: also list each null model's value, outside the memory budget", kUnrecorded}};
}

void complete_own(Arguments& arguments) {
  arguments.check_apart("csv", "json");
  if (kind_of(arguments) == GraphKind::kBipartite) arguments.check_needs("communities", "blocks");
  check_files_name_nodes(arguments);
}

const OptionGroup kOwnOptions{own_rows, complete_own};

OptionGroups groups() {
  return {&kConfigOptions,          &kGraphOptions,     &kDirectedOptions,  &kBipartiteOptions,
          &kNullWeightOptions,      &kParsingOptions,   &kStatisticOptions, &kOwnOptions,
          &kCommunityLayoutOptions, &kConnectedOptions, &kBlockOptions,     &kMethodOptions,
          &kResourceOptions,        &kJsonOptions,      &kQuietOptions};
}

// Null models without the two sides have triangles, so nearly everything would look unusual.
void warn_of_lost_sides(const Graph& graph, Session& session) {
  if (graph.kind != GraphKind::kBipartite &&
      (graph.declared.bipartite() || graph.declared.marks_sides))
    session.warn(
        "the graph has two sides, and its null models do not. Pass --bipartite to keep them");
}

void warn_if_none_varies(std::span<const Comparisons> all, Session& session) {
  for (const Comparisons& own : all) {
    for (const Figures& row : own.rows) {
      if (value_of(row, "z") != Figure::Value()) return;
    }
  }
  session.warn(
      "no statistic varies among these null models, so nothing is tested. If only their weights "
      "differ, as in a complete matrix, add --communities for weighted_modularity, or give "
      "Python's lfrgen.significance a function");
}

Result run_significance(Job& job, Session& session) {
  const Arguments& arguments = job.arguments;
  const auto& own = arguments.get<Significance>();
  if (!job.returns_json) arguments.check_needs("values", "json");
  arguments.inputs().takes_hashes = job.wants_json();
  Run run(session, resources_of(arguments));
  Graph graph = read_input(arguments, job.given.graph, run);
  if (graph.edges->size() == 0) refuse("the graph has no edges, so there is nothing to test");
  warn_of_lost_sides(graph, session);
  const Statistics statistics = statistics_for(arguments, graph);
  Communities communities = read_null_communities(job, graph, run);
  EdgeList& edges = *graph.edges;
  WordList* const weights = graph.weights.get();
  FixedParts fixed{graph.sequence(), graph.degrees, graph.in_degrees};
  NullModel null(job, std::move(graph), communities.memberships, run, fixed.memory());
  fixed.memberships = std::move(communities.memberships);
  fixed.communities = std::exchange(communities, {}).count;

  Measuring measuring(std::move(fixed), statistics, weights != nullptr, own.samples);
  null.model().hold(measuring.held_memory());
  run.resources().check_space(null.fit(measuring).scratch_bytes + measuring.bytes_of_values(), "-",
                              0);
  run.perform("measure the graph", edges.size(), 0, null.free_memory(),
              [&](Context context) { measuring.measure_graph(edges, weights, context); });
  Manifest manifest = null.examine(own.samples, measuring);
  manifest.statistics = measuring.compare_all(null.free_memory(), own.values);
  warn_if_none_varies(manifest.statistics, session);
  const bool shows_all = arguments.uses("statistic");
  return {to_json(manifest), own.csv ? comparison_csv(manifest.statistics)
                                     : comparison_table(manifest.statistics, shows_all)};
}

}  // namespace

extern const Command kSignificance{
    .name = "significance",
    .usage = "GRAPH [--statistic LIST] [--samples N] [--csv|--json]",
    .positional = "input",
    .summary = "Test whether a graph's statistics are unusual for its degrees",
    .examples =
        "lfrgen significance network.txt\n"
        "lfrgen significance network.txt --statistic triangles --samples 10000 --json\n"
        "lfrgen significance brain.csv --weights anneal --communities systems.csv --csv\n"
        "lfrgen significance citations.txt --directed --statistic triad_census\n"
        "lfrgen significance species.csv --bipartite --statistic c_score,nodf",
    .groups = groups,
    .prepare = start_from_input,
    .run = run_significance};

}  // namespace lfrgen
