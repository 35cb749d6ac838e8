#include "analysis/connectivity.hpp"
#include "analysis/statistics.hpp"
#include "analysis/strengths.hpp"
#include "analysis/triangles.hpp"
#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/graph/degree_sequence.hpp"
#include "core/options/bindings.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/tables.hpp"

namespace lfrgen {
namespace {

using namespace rows;

struct Measures {
  std::optional<Input> macro_communities;
  ColumnNames macro_columns;
  bool triangles = false;
  bool connectivity = false;
};

OptionRows own_rows() {
  return {
      {"Input", "macro-communities", input_file(&Measures::macro_communities, "FILE"),
       "a second level of communities"},
      {"Input", "macro-community-columns",
       bound(&Measures::macro_columns, kCommunityColumnOption.roles, community_columns_in,
             kNotFromField),
       "as --community-columns, for that second level", kRecordedAsGiven},
      {"Output", "triangles", flag(&Measures::triangles), "also count triangles", kUnrecorded},
      {"Output", "connectivity", flag(&Measures::connectivity),
       "also count the components, and the communities that are disconnected or have a cut of at "
       "most log10 of their size",
       kUnrecorded}};
}

void complete_measures(Arguments& arguments) {
  const bool& triangles = arguments.get<Measures>().triangles;
  if (triangles && has_arcs(kind_of(arguments)))
    arguments.reject(triangles, not_for(kind_of(arguments)));
  arguments.check_needs("macro-communities", "communities");
  arguments.check_needs("macro-community-columns", "macro-communities");
}

const OptionGroup kOwnOptions{own_rows, complete_measures};

OptionGroups groups() {
  return {&kGraphOptions,    &kDirectedOptions,       &kBipartiteOptions, &kKeptWeightOptions,
          &kParsingOptions,  &kCommunityInputOptions, &kOwnOptions,       &kCommunityLayoutOptions,
          &kResourceOptions, &kJsonOptions,           &kQuietOptions};
}

/// Adds one group of figures after the other.
class Meter {
 public:
  Meter(Graph& graph, Context context) : graph_(graph), context_(context) {
    const DegreeSequence degrees = graph.sequence();
    figures_ = figures_of(degrees);
    if (graph.kind == GraphKind::kDirected)
      add("reciprocity", reciprocity(*graph.edges, graph.nodes(), context));
    add("assortativity", assortativity(*graph.edges, graph.degrees, graph.in_degrees));
    if (!graph.weights) return;
    strengths_.emplace(WeightedEdges{*graph.edges, *graph.weights}, degrees.shape(),
                       context.progress);
    add_all(figures_of(*strengths_, degrees.shape()));
  }

  void add_level(const std::string& prefix, const Communities& level) {
    figures_.push_back({prefix + "communities", level.count});
    figures_.push_back({prefix + "unassigned_nodes", level.homeless()});
    add(prefix + "mixing", prefix + "modularity",
        community_quality(*graph_.edges, graph_.degrees, level.memberships, level.count,
                          graph_.in_degrees));
    if (!strengths_) return;
    add(prefix + "weight_mixing", prefix + "weighted_modularity",
        community_quality({*graph_.edges, *graph_.weights}, *strengths_, level.memberships,
                          level.count, context_.progress));
  }

  void add_triangles() {
    const Triangles found = count_triangles(graph_.edges->stream(), graph_.degrees, context_);
    figures_.push_back({"triangles", found.count});
    figures_.push_back({"clustering", found.clustering});
    figures_.push_back({"transitivity", found.transitivity});
    figures_.push_back({"average_clustering", found.average_clustering});
  }

  void add_components() { add_all(component_figures(*graph_.edges, graph_.nodes())); }
  void add_connectivity(const std::string& prefix, const Communities& level) {
    add_all(connectivity_figures(*graph_.edges, graph_.kind, level.memberships, prefix, context_));
  }

  Figures take() { return std::move(figures_); }

 private:
  void add_all(Figures figures) {
    for (Figure& figure : figures) figures_.push_back(std::move(figure));
  }
  void add(std::string name, std::optional<double> value) {
    figures_.push_back({std::move(name), value ? *value : Figure::Value()});
  }
  void add(std::string mixing, std::string modularity, std::optional<CommunityQuality> quality) {
    figures_.push_back({std::move(mixing), quality ? quality->mixing : Figure::Value()});
    figures_.push_back({std::move(modularity), quality ? quality->modularity : Figure::Value()});
  }

  Graph& graph_;
  Context context_;
  Figures figures_;
  std::optional<Strengths> strengths_;
};

// Either file may list nodes that an edge list could not show, and the larger number of them
// counts.
Figures measure(const Arguments& arguments, Graph& graph, Run& run, Context context) {
  Session& session = run.session();
  const auto& measures = arguments.get<Measures>();
  const auto& input = arguments.get<CommunityInput>();
  const Node known = graph.nodes();
  std::optional<Communities> communities;
  std::optional<Communities> macro;
  if (input.source) communities = read_input_communities(arguments, graph, session, context);
  if (measures.macro_communities) {
    const Node with_isolated = graph.nodes();
    graph.resize(known);
    CommunityReading how = community_reading_of(arguments);
    how.columns = {measures.macro_columns, {"--macro-community-columns", how.columns.option.roles}};
    macro = read_communities(measures.macro_communities->path, how, graph, context);
    if (!macro->warning.empty()) session.warn(macro->warning);
    graph.resize(std::max(graph.nodes(), with_isolated));
    for (Memberships* level : {&communities.value().memberships, &macro->memberships})
      level->resize(graph.nodes());
  }
  for (const auto* level : {&communities, &macro}) {
    if (!measures.connectivity || !*level) continue;
    const std::size_t needed = memory_for_connectivity((*level)->memberships, graph.edges->size());
    const std::size_t budget = run.resources().memory;
    // Twice the deficit will do, since the stored edges take less than half of a larger budget.
    if (needed > context.memory) throw SmallBudget(budget, budget + 2 * (needed - context.memory));
  }
  Meter meter(graph, context);
  if (communities) meter.add_level("", *communities);
  if (macro) meter.add_level("macro_", *macro);
  if (measures.triangles) meter.add_triangles();
  if (!measures.connectivity) return meter.take();
  meter.add_components();
  if (communities) meter.add_connectivity("", *communities);
  if (macro) meter.add_connectivity("macro_", *macro);
  return meter.take();
}

Result run_stats(Job& job, Session& session) {
  const Arguments& arguments = job.arguments;
  const auto& measures = arguments.get<Measures>();
  arguments.inputs().takes_hashes = false;
  Run run(session, resources_of(arguments));
  Graph graph = read_input(arguments, std::nullopt, run);
  const Count edges = graph.edges->size();
  const std::size_t held = input_memory(arguments, graph) +
                           (graph.weights ? Strengths::memory_for(graph.sequence().shape()) : 0) +
                           (measures.macro_communities ? sizeof(Community) * graph.nodes() : 0);
  run.resources().fit([&] {
    return held + (graph.kind == GraphKind::kDirected ? Sorter::least_memory(edges) : 0) +
           (measures.connectivity ? 2 * sizeof(Node) * graph.nodes() : 0) +
           (measures.triangles ? triangle_memory(graph.nodes(), edges) : 0);
  });
  Figures figures;
  run.perform("measure", edges, 0, run.resources().memory - held,
              [&](Context context) { figures = measure(arguments, graph, run, context); });
  return {to_json(figures), stats_table(figures)};
}

}  // namespace

extern const Command kStats{
    .name = "stats",
    .usage = "GRAPH [--communities FILE|ATTRIBUTE] [--json]",
    .positional = "input",
    .summary = "Report on a graph and its communities",
    .examples =
        "lfrgen stats network.txt --triangles\n"
        "lfrgen stats karate.graphml --communities club\n"
        "lfrgen stats lfr/graph.txt --communities lfr/communities.txt --connectivity --json",
    .groups = groups,
    .run = run_stats};

}  // namespace lfrgen
