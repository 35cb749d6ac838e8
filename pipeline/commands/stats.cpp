#include "analysis/statistics.hpp"
#include "analysis/strengths.hpp"
#include "analysis/triangles.hpp"
#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/graph/degree_sequence.hpp"
#include "pipeline/commands/jobs.hpp"
#include "pipeline/commands/steps/input.hpp"

namespace lfrgen {
namespace {

/// Adds one group of figures after the other.
class Meter {
 public:
  Meter(Graph& graph, Context context) : graph_(graph), context_(context) {
    const DegreeSequence degrees = graph.sequence();
    figures_ = figures_of(degrees);
    if (graph.kind == GraphKind::kDirected)
      add("reciprocity", reciprocity(*graph.edges, graph.nodes(), context));
    add("assortativity", has_arcs(graph.kind)
                             ? assortativity(*graph.edges, graph.degrees, graph.in_degrees)
                             : assortativity(*graph.edges, graph.degrees));
    if (!graph.weights) return;
    strengths_.emplace(WeightedEdges{*graph.edges, *graph.weights}, degrees.shape(),
                       context.progress);
    for (Figure& figure : figures_of(*strengths_, degrees.shape()))
      figures_.push_back(std::move(figure));
  }

  void add_level(const std::string& prefix, const Communities& level) {
    figures_.push_back({prefix + "communities", level.count});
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

  Figures take() { return std::move(figures_); }

 private:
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
Figures measure(const Request& request, Graph& graph, Session& session, Context context) {
  const Node known = graph.nodes();
  std::optional<Communities> communities;
  std::optional<Communities> macro;
  if (request.communities) communities = read_input_communities(request, graph, session, context);
  if (request.macro_communities) {
    const Node with_isolated = graph.nodes();
    graph.resize(known);
    macro = read_communities(*request.macro_communities, {request.input_community_format}, graph,
                             context);
    graph.resize(std::max(graph.nodes(), with_isolated));
    for (Memberships* level : {&communities.value().memberships, &macro->memberships}) {
      while (level->nodes() < graph.nodes()) level->add_node();
    }
  }
  Meter meter(graph, context);
  if (communities) meter.add_level("", *communities);
  if (macro) meter.add_level("macro_", *macro);
  if (request.triangles) meter.add_triangles();
  return meter.take();
}

}  // namespace

Figures stats_job(const Request& request, Session& session) {
  Run run(session, Resources::of(request.allowance, request.output));
  Graph graph = read_input(request, std::nullopt, run);
  const Count edges = graph.edges->size();
  const std::size_t held = input_memory(request, graph) +
                           (graph.weights ? Strengths::memory_for(graph.sequence().shape()) : 0) +
                           (request.macro_communities ? sizeof(Community) * graph.nodes() : 0);
  run.resources().fit([&] {
    return held + (request.directed ? Sorter::least_memory(edges) : 0) +
           (request.triangles ? triangle_memory(graph.nodes(), edges) : 0);
  });
  Figures figures;
  run.perform("measure", edges, 0, run.resources().memory - held,
              [&](Context context) { figures = measure(request, graph, session, context); });
  return figures;
}

}  // namespace lfrgen
