#include "pipeline/commands/steps/input.hpp"

#include "core/formats/reading/node_tables/community_file.hpp"
#include "model/options/communities.hpp"
#include "pipeline/options/common.hpp"

namespace lfrgen {
namespace {

std::string attributes_of(const Graph& graph) {
  std::string text;
  for (const std::string& name : graph.other_attributes)
    (text += text.empty() ? "" : ", ") += excerpt(name);
  return text;
}

void note_dropped_weights(const Arguments& arguments, Session& session) {
  const auto* const weights = arguments.find<WeightInput>();
  if (weights == nullptr || weights->use) return;
  const std::span<const std::string_view> uses =
      arguments.table().find("weights")->binding->alternatives;
  session.note("to read the weights, pass --weights " + listed(uses.subspan(1), "or"));
}

}  // namespace

const Input& required_graph(const Arguments& arguments) {
  const std::optional<Input>& graph = arguments.get<GraphInput>().graph;
  if (!graph) arguments.required(graph, "name the graph's file, or - for standard input");
  return graph.value();
}

Graph read_input(const Arguments& arguments, const std::optional<IdPairs>& pairs, Run& run) {
  const std::optional<Input>& input = arguments.get<GraphInput>().graph;
  if (pairs && input && input->path != kArrayName)
    arguments.reject(input, "does not go with a graph in memory");
  if (!pairs) required_graph(arguments);
  run.resources().fit_step([] { return 8 * Sorter::least_memory(0); });
  const ReadOptions reading = reading_of(arguments);
  Graph graph;
  run.perform("read", 0, 0, run.resources().memory, [&](Context context) {
    if (pairs) {
      graph = graph_from_pairs(*pairs, reading, context);
    } else {
      input->read(
          [&](Digest* digest) { graph = read_graph(input->path, reading, context, digest); });
    }
  });
  if (!graph.warning.empty()) run.session().warn(graph.warning);
  for (const std::string& note : graph.notes) run.session().note(note);
  if (graph.dropped.weights > 0) note_dropped_weights(arguments, run.session());
  return graph;
}

// Memberships may be copied, to be written under their own numbers or by community.
std::size_t input_memory(const Arguments& arguments, const Graph& graph) {
  const bool has_communities = arguments.get_or_defaults<CommunityInput>().source.has_value();
  const std::size_t a_node =
      graph.degree_bytes_a_node() + (has_communities ? 2 * sizeof(Community) : 0);
  return graph.held_memory() + a_node * graph.nodes();
}

Communities communities_of_input(const Arguments& arguments, Graph& graph, Session& session,
                                 Context context) {
  const auto& input = arguments.get<CommunityInput>();
  const std::string& name = input.source.value().path;
  const std::optional<std::string> attribute = reading_of(arguments).community_attribute;
  if (attribute && !graph.communities) {
    const std::string others = attributes_of(graph);
    refuse("{}the graph's nodes have no attribute {}{}{}",
           attribute == name ? fmt::format("cannot open {}: {}, and ", name, system_message(ENOENT))
                             : "",
           excerpt(*attribute), others.empty() ? "" : ". Its file has ", others);
  }
  const CommunityReading how = community_reading_of(arguments);
  Communities communities;
  if (attribute) {
    if (!how.columns.named.empty())
      arguments.reject(input.columns, "is for a table, but the communities are an attribute");
    communities = std::exchange(graph.communities, std::nullopt).value();
    communities.dissolve(how.no_community);
  } else {
    input.source->read(
        [&](Digest* digest) { communities = read_communities(name, how, graph, context, digest); });
  }
  if (!communities.warning.empty()) session.warn(communities.warning);
  return communities;
}

Communities read_input_communities(const Arguments& arguments, Graph& graph, Session& session,
                                   Context context) {
  Communities communities = communities_of_input(arguments, graph, session, context);
  if (const Node homeless = communities.homeless(); homeless > 0)
    session.note(
        fmt::format("{} nodes are in no community, so all their edges are external", homeless));
  return communities;
}

void note_losses(const Arguments& arguments, const Graph& graph, Session& session) {
  const auto& output = arguments.get<Output>();
  const bool is_replica = arguments.find<Replication>() != nullptr;
  if (graph.declared.is_matrix && !is_replica && has_arcs(graph.kind) && output.path &&
      !output.format)
    session.note("the input is a matrix. To write one too, pass --format matrix");
  if (!graph.other_attributes.empty())
    session.note("not kept from the input: " + attributes_of(graph));
}

}  // namespace lfrgen
