#include "core/formats/writing/node_lists.hpp"
#include "core/graph/degree_sequence.hpp"
#include "pipeline/commands/jobs.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/output.hpp"
#include "pipeline/stages/to_file.hpp"

namespace lfrgen {
namespace {

/// The file of its own that the communities go to, if any. Refuses them if they have no place.
std::optional<std::string> community_path(const Request& request, const Format& format,
                                          const std::string& graph_path) {
  if (request.community_output)
    request.required(request.communities, "name the communities for --community-output");
  if (request.community_output == "-" && request.output == "-")
    request.reject(request.community_output, "is also the --output");
  if (request.community_output) return request.community_output;
  if (request.communities && format.is_original && !Destination(graph_path).is_stream)
    return folder_of(graph_path) + "/" + std::string(kCommunitiesColumn.original_file);
  if (request.community_format)
    request.required(request.community_output, "name the file that --community-format is for");
  if (request.communities && !(format.holds_communities && request.output)) {
    request.reject(request.communities,
                   fmt::format("has no place in this output. Add --community-output FILE, or write "
                               "a file of --format {}",
                               format_names("or", [](const Format& each) {
                                 return each.holds_communities || each.is_original;
                               })));
  }
  return std::nullopt;
}

/// With the ids that the graph's new file has.
void write_community_file(const Request& request, const Format& format, const Graph& graph,
                          const Communities& communities, OutputFile& file, Progress& progress) {
  const CommunityLayout layout = request.community_format.value_or(
      is_named_for_members(file.path()) ? CommunityLayout::kMembers : CommunityLayout::kNodes);
  if (layout == CommunityLayout::kNodes && communities.homeless() > 0)
    request.reject(request.communities,
                   "leaves out some nodes, which only --community-format members can show");
  const CommunityFile style{layout, format.is_original,
                            ids_beside(format, graph.labels, graph.nodes())};
  if (layout == CommunityLayout::kMembers || format.is_original)
    return write_communities(communities.memberships, style, file, progress);
  write_communities(communities.under_own_numbers(), style, file, progress);
}

/// Writes them to their file, if they have one, and returns them if the graph's file holds them.
std::optional<Memberships> copy_communities(const Request& request, const Format& format,
                                            Graph& graph, OutputFile* file, Session& session,
                                            Context context) {
  const Node nodes = graph.nodes();
  const Communities communities = read_input_communities(request, graph, session, context);
  if (graph.nodes() > nodes)
    request.reject(request.communities, "lists nodes that the graph's file lacks. Remove them");
  if (file != nullptr)
    write_community_file(request, format, graph, communities, *file, context.progress);
  if (!format.holds_communities) return std::nullopt;
  return communities.under_own_numbers();
}

}  // namespace

Manifest convert_job(const Request& request, ToCaller* caller, Session& session) {
  const std::string path = output_path(request, caller);
  const FileType type = output_type(request, path);
  const std::optional<std::string> beside = community_path(request, *type.format, path);
  if (beside && caller != nullptr)
    request.reject(request.communities, "does not go with a callback");
  Run run(session, Resources::of(request.allowance, request.output));
  ToFile file(path, type, request.force, request.files(), session);
  WriteStage& writer = caller != nullptr ? static_cast<WriteStage&>(*caller) : file;
  writer.open(run.team());
  OutputFile* const community_file =
      beside ? &file.outputs().add(*beside, FileRoles::kCommunities) : nullptr;

  Graph graph = read_input(request, std::nullopt, run);
  note_losses(request, graph, session);
  const DegreeSequence degrees = graph.sequence();
  const Count edges = degrees.edges();
  const std::size_t held = input_memory(request, graph);
  run.resources().fit([&] {
    return held + writer.least_memory(edges) +
           (graph.weights ? writer_memory_for_weights(edges) : 0);
  });
  run.resources().check_space(0, path,
                              foreseeable_bytes(type, path, request.with_weights(degrees.shape())));
  run.perform("write", edges, edges, run.resources().memory - held, [&](Context context) {
    const std::optional<Memberships> memberships =
        request.communities
            ? copy_communities(request, *type.format, graph, community_file, session, context)
            : std::nullopt;
    WriteStage::Input input(degrees, graph.edges->stream(), graph.labels, {});
    if (memberships) input.graph.columns = {{&kCommunitiesColumn, NodeGroups{*memberships}}};
    if (!graph.rows()) input.graph.first_side = graph.declared.first_side;
    if (graph.weights)
      input.graph.weights = {.listed = graph.weights->stream(), .range = graph.weight_range};
    writer.run(std::move(input), context);
  });
  return {.command = spec_of(kConvert).name, .realised = figures_of(degrees), .costs = run.costs()};
}

}  // namespace lfrgen
