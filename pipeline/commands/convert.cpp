#include "core/formats/writing/node_lists.hpp"
#include "core/graph/degree_sequence.hpp"
#include "core/options/bindings.hpp"
#include "pipeline/commands/steps/input.hpp"
#include "pipeline/commands/steps/output.hpp"
#include "pipeline/commands/steps/tables.hpp"
#include "pipeline/stages/to_file.hpp"

namespace lfrgen {
namespace {

struct CommunityOutput {
  std::optional<std::string> path;
};

OptionRows own_rows() {
  return {{"Output", "community-output", rows::text(&CommunityOutput::path, "FILE"),
           "where the --communities go, if not into the graph's file"}};
}

const OptionGroup kOwnOptions{own_rows};

OptionGroups groups() {
  return {&kGraphOptions,           &kDirectedOptions,
          &kBipartiteOptions,       &kKeptWeightOptions,
          &kParsingOptions,         &kCommunityInputOptions,
          &kCommunityLayoutOptions, &kResourceOptions,
          &kOutputOptions,          &kOwnOptions,
          &kCommunityFormatOptions, &kQuietOptions};
}

const std::optional<Input>& communities_of(const Arguments& arguments) {
  return arguments.get<CommunityInput>().source;
}

/// The file of its own that the communities go to, if any. Refuses them if they have no place.
std::optional<std::string> community_path(const Arguments& arguments, const Format& format,
                                          const std::string& graph_path) {
  const auto& output = arguments.get<Output>();
  const std::optional<std::string>& path = arguments.get<CommunityOutput>().path;
  if (path)
    arguments.required(communities_of(arguments), "name the communities for --community-output");
  if (path == "-" && output.path == "-") arguments.reject(path, "is also the --output");
  if (path) return path;
  if (communities_of(arguments) && format.is_original && !Destination(graph_path).is_stream)
    return folder_of(graph_path) + "/" + std::string(kCommunitiesColumn.original_file);
  if (output.community_format)
    arguments.required(path, "name the file that --community-format is for");
  if (communities_of(arguments) && !(format.holds_communities && output.path)) {
    arguments.reject(
        communities_of(arguments),
        fmt::format("has no place in this output. Add --community-output FILE, or write "
                    "a file of --format {}",
                    format_names("or", [](const Format& each) {
                      return each.holds_communities || each.is_original;
                    })));
  }
  return std::nullopt;
}

/// With the ids that the graph's new file has.
void write_community_file(const Arguments& arguments, const Format& format, const Graph& graph,
                          const Communities& communities, OutputFile& file, Progress& progress) {
  const CommunityLayout layout = arguments.get<Output>().community_format.value_or(
      is_named_for_members(file.path()) ? CommunityLayout::kMembers : CommunityLayout::kNodes);
  const CommunityFile style{layout, format.is_original,
                            ids_beside(format, graph.labels, graph.nodes())};
  if (layout == CommunityLayout::kMembers || format.is_original)
    return write_communities(communities.memberships, style, file, progress);
  write_communities(communities.under_own_numbers(), style, file, progress);
}

/// Writes them to their file, if they have one, and returns them if the graph's file holds them.
std::optional<Memberships> copy_communities(const Arguments& arguments, const Format& format,
                                            Graph& graph, OutputFile* file, Session& session,
                                            Context context) {
  const Node nodes = graph.nodes();
  const Communities communities = read_input_communities(arguments, graph, session, context);
  if (graph.nodes() > nodes)
    arguments.reject(communities_of(arguments),
                     "lists nodes that the graph's file lacks. Remove them");
  if (file != nullptr)
    write_community_file(arguments, format, graph, communities, *file, context.progress);
  if (!format.holds_communities) return std::nullopt;
  return communities.under_own_numbers();
}

Result run_convert(Job& job, Session& session) {
  const Arguments& arguments = job.arguments;
  ToCaller* const caller = job.caller;
  arguments.inputs().takes_hashes = false;
  const std::string path = output_path(job);
  const FileType type = output_type(arguments, path);
  const std::optional<std::string> beside = community_path(arguments, *type.format, path);
  if (beside && caller != nullptr)
    arguments.reject(communities_of(arguments), "does not go with a callback");
  Run run(session, resources_of(arguments));
  ToFile file(path, type, arguments.get<Output>().force, arguments.files(), session);
  WriteStage& writer = caller != nullptr ? static_cast<WriteStage&>(*caller) : file;
  writer.open(run.team());
  OutputFile* const community_file =
      beside ? &file.outputs().add(*beside, FileRoles::kCommunities) : nullptr;

  Graph graph = read_input(arguments, job.given.graph, run);
  note_losses(arguments, graph, session);
  const DegreeSequence degrees = graph.sequence();
  const Count edges = degrees.edges();
  const std::size_t held = input_memory(arguments, graph);
  run.resources().fit([&] {
    return held + writer.least_memory(edges) +
           (graph.weights ? writer_memory_for_weights(edges) : 0);
  });
  run.resources().check_space(
      0, path, foreseeable_bytes(type, path, with_weights(arguments, degrees.shape())));
  run.perform("write", edges, edges, run.resources().memory - held, [&](Context context) {
    const std::optional<Memberships> memberships =
        communities_of(arguments)
            ? copy_communities(arguments, *type.format, graph, community_file, session, context)
            : std::nullopt;
    WriteStage::Input input(degrees, graph.edges->stream(), graph.labels, {});
    if (memberships) input.graph.columns = {{&kCommunitiesColumn, NodeGroups{*memberships}}};
    if (!graph.rows()) input.graph.first_side = graph.declared.first_side;
    if (graph.weights)
      input.graph.weights = {.listed = graph.weights->stream(), .range = graph.weight_range};
    writer.run(std::move(input), context);
  });
  return result_of({.command = arguments.table().command,
                    .realised = figures_of(degrees),
                    .costs = run.costs()});
}

}  // namespace

extern const Command kConvert{.name = "convert",
                              .usage = "GRAPH --output FILE",
                              .positional = "input",
                              .summary = "Write a graph in another format",
                              .examples =
                                  "lfrgen convert network.txt --output network.metis\n"
                                  "lfrgen convert network.mtx --format edgelist.zst --output -",
                              .groups = groups,
                              .run = run_convert};

}  // namespace lfrgen
