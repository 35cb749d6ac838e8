#include "core/formats/reading/lists.hpp"
#include "core/formats/writing/node_lists.hpp"
#include "core/graph/degree_sequence.hpp"
#include "pipeline/jobs/input.hpp"
#include "pipeline/jobs/jobs.hpp"
#include "pipeline/stages/to_caller.hpp"
#include "pipeline/stages/to_file.hpp"

namespace lfrgen {
namespace {

void copy_communities(const Request& request, Graph& graph, OutputFile& file, Progress& progress) {
  const Node nodes = graph.nodes();
  const Communities communities = read_communities(request.communities.value(), graph);
  if (graph.nodes() > nodes)
    request.reject(request.communities,
                   "lists nodes that have no edge, which --format lfr cannot hold");
  write_communities(communities.memberships, true, file, progress);
}

}  // namespace

Manifest convert_job(const Request& request, ToCaller* caller, Session& session) {
  const std::string path =
      caller != nullptr
          ? "-"
          : request.required(request.output, "name a file for the graph, or - for standard output")
                .value();
  const FileType type = FileType::of(path, request.format);
  if (request.communities && (!type.format->is_original || path == "-"))
    request.reject(request.communities,
                   "is written only as community.dat beside a file of --format lfr");
  Run run(session, Resources::of(request.allowance, request.output));
  ToFile file(path, type, request.force, request.files(), session);
  WriteStage& writer = caller != nullptr ? static_cast<WriteStage&>(*caller) : file;
  writer.open();

  Graph graph = read_input(request, std::nullopt, run);
  const DegreeSequence degrees = DegreeSequence::of(graph.degrees);
  const Count edges = degrees.edges();
  const std::size_t held = input_memory(request, graph, run);
  run.resources().fit([&] { return held + writer.least_memory(edges); });
  run.resources().check_space(0, path, foreseeable_bytes(type, path, degrees.nodes(), edges));
  run.perform("write", edges, edges, run.resources().memory - held, [&](Context context) {
    if (request.communities)
      copy_communities(
          request, graph,
          file.outputs().add(folder_of(path) + "/community.dat", FileRoles::kCommunities),
          context.progress);
    writer.run(
        {{degrees.nodes(), graph.edges->stream(), graph.labels, nullptr, graph.kind.first_side},
         degrees.nodes() - degrees.connected()},
        context);
  });
  return {.command = spec_of(kConvert).name, .realised = figures_of(degrees), .costs = run.costs()};
}

}  // namespace lfrgen
