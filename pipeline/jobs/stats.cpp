#include "analysis/statistics.hpp"
#include "analysis/triangles.hpp"
#include "core/graph/degree_sequence.hpp"
#include "pipeline/jobs/input.hpp"
#include "pipeline/jobs/jobs.hpp"

namespace lfrgen {
namespace {

void add_figure(std::string name, std::optional<double> value, Figures& figures) {
  figures.push_back({std::move(name), value ? *value : Figure::Value()});
}

Figures figures_of(Graph& graph, Context context) {
  Figures figures = figures_of(graph.sequence());
  if (graph.kind == GraphKind::kDirected)
    add_figure("reciprocity", reciprocity(*graph.edges, graph.nodes(), context), figures);
  add_figure("assortativity",
             has_arcs(graph.kind) ? assortativity(*graph.edges, graph.degrees, graph.in_degrees)
                                  : assortativity(*graph.edges, graph.degrees),
             figures);
  return figures;
}

void add_quality(Graph& graph, const Communities& communities, Figures& figures) {
  const auto quality = community_quality(*graph.edges, graph.degrees, communities.memberships,
                                         communities.count, graph.in_degrees);
  figures.push_back({"communities", communities.count});
  figures.push_back({"mixing", quality ? quality->mixing : Figure::Value()});
  figures.push_back({"modularity", quality ? quality->modularity : Figure::Value()});
}

void add_triangles(Graph& graph, const Progress& progress, Figures& figures) {
  const Triangles found = count_triangles(*graph.edges, graph.degrees, progress);
  figures.push_back({"triangles", found.count});
  figures.push_back({"clustering", found.clustering});
  figures.push_back({"transitivity", found.transitivity});
}

}  // namespace

Figures stats_job(const Request& request, Session& session) {
  Run run(session, Resources::of(request.allowance, request.output));
  Graph graph = read_input(request, std::nullopt, run);
  const Count edges = graph.edges->size();
  run.resources().fit([&] {
    return input_memory(request, graph) + (request.directed ? Sorter::least_memory(edges) : 0) +
           (request.triangles ? triangle_memory(graph.nodes(), edges) : 0);
  });
  Figures figures;
  run.perform("measure", edges, 0, run.resources().memory - input_memory(request, graph),
              [&](Context context) {
                std::optional<Communities> communities;
                if (request.communities)
                  communities = read_input_communities(request, graph, session, context);
                figures = figures_of(graph, context);
                if (communities) add_quality(graph, *communities, figures);
                if (request.triangles) add_triangles(graph, context.progress, figures);
              });
  return figures;
}

}  // namespace lfrgen
