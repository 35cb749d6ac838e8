// The jobs that leave a graph as it is: convert and stats.

#include <nlohmann/json.hpp>

#include "analysis/statistics.hpp"
#include "analysis/triangles.hpp"
#include "core/formats/reading/lists.hpp"
#include "core/formats/writing/node_lists.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/jobs/destination.hpp"
#include "pipeline/jobs/input.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/options/request.hpp"

namespace lfrgen {
namespace {

std::size_t held_by(const Graph& graph, const Run& run) {
  return graph.held_memory(run.resources().memory) + sizeof(Degree) * graph.nodes();
}

/// Memberships are read in the file's numbering, and then copied into the graph's.
std::size_t communities_memory(const Settings& settings, const Graph& graph) {
  return settings.has("communities") ? 2 * sizeof(Community) * graph.nodes() : 0;
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

}  // namespace

Json convert_job(const Settings& settings, Session& session) {
  const std::string path =
      settings.required("output", "name a file for the graph, or - for standard output");
  const FileType type = file_type_of(settings, path);
  if (settings.has("communities") && (type.format != &kLfr || path == "-")) {
    settings.reject("communities",
                    "is written only as community.dat beside a file of --format lfr");
  }
  Run run(session, Resources::of(settings));
  Outputs outputs(settings.flag("force"));
  OutputFile& file = outputs.add(path);
  Graph graph = read_input(settings, std::nullopt, run);
  const Node nodes = graph.nodes();
  const Count edges = graph.edges->size();
  const std::size_t held = held_by(graph, run) + communities_memory(settings, graph);
  run.resources().fit([&] { return held + writer_memory(type, edges); });
  run.resources().check_space(0, path, foreseeable_bytes(type, path, nodes, edges));

  with_threads(run.resources().threads, [&] {
    run.stage("write", edges, edges, run.resources().memory - held, [&](Context context) {
      if (const auto list = settings.text("communities")) {
        const Communities communities = read_communities(*list, graph);
        if (graph.nodes() > nodes)
          settings.reject("communities",
                          "lists nodes that have no edge, which --format lfr cannot hold");
        write_communities(communities.memberships, true,
                          outputs.add(folder_of(path) + "/community.dat"), context.progress);
      }
      EdgeStream reader = graph.edges->stream();
      write_with_ids({nodes, std::move(reader), graph.labels}, type, file, outputs, session,
                     context);
      outputs.commit();
    });
  });
  const DegreeSequence degrees = DegreeSequence::of(graph.degrees);
  warn_of_isolated_nodes(degrees, type.format, session);
  Json manifest = new_manifest(kConvert);
  manifest["realised"] = figures_of(degrees);
  add_costs(run, manifest);
  return manifest;
}

Json stats_job(const Settings& settings, Session& session) {
  const bool triangles = settings.flag("triangles");
  Run run(session, Resources::of(settings));
  Graph graph = read_input(settings, std::nullopt, run);
  EdgeList& edges = *graph.edges;
  run.resources().fit([&] {
    return held_by(graph, run) + communities_memory(settings, graph) +
           (triangles ? triangle_memory(graph.nodes(), edges.size()) : 0);
  });
  std::optional<Communities> communities;
  if (const auto list = settings.text("communities")) communities = read_communities(*list, graph);

  Json figures = figures_of(DegreeSequence::of(graph.degrees));
  const auto measure = [&](Context context) {
    figures["assortativity"] = or_null(assortativity(edges, graph.degrees));
    if (communities) {
      const auto quality =
          community_quality(edges, graph.degrees, communities->memberships, communities->count);
      figures["communities"] = communities->count;
      figures["mixing"] = quality ? Json(quality->mixing) : Json();
      figures["modularity"] = quality ? Json(quality->modularity) : Json();
    }
    if (!triangles) return;
    const Triangles found = count_triangles(edges, graph.degrees, context.progress);
    figures.update({{"triangles", found.count},
                    {"clustering", found.clustering},
                    {"transitivity", found.transitivity}});
  };
  with_threads(run.resources().threads, [&] { run.stage("measure", edges.size(), 0, 0, measure); });
  return figures;
}

}  // namespace lfrgen
