#include "pipeline/commands/steps/input.hpp"

#include "core/formats/reading/node_tables/community_file.hpp"

namespace lfrgen {
namespace {

std::string attributes_of(const Graph& graph) {
  std::string text;
  for (const std::string& name : graph.other_attributes)
    (text += text.empty() ? "" : ", ") += excerpt(name);
  return text;
}

}  // namespace

Graph read_input(const Request& request, const std::optional<IdPairs>& pairs, Run& run,
                 Digest* digest) {
  if (pairs && request.input && request.arrays == nullptr)
    request.reject(request.input, "does not go with a graph in memory");
  if (!pairs) request.required(request.input, "name the graph's file, or - for standard input");
  run.resources().fit([] { return 8 * Sorter::least_memory(0); });
  Graph graph;
  run.perform("read", 0, 0, run.resources().memory, [&](Context context) {
    graph = pairs ? graph_from_pairs(*pairs, request.reading, context)
                  : read_graph(request.input.value(), request.reading, context, digest);
  });
  if (!graph.warning.empty()) run.session().warn(graph.warning);
  for (const std::string& note : graph.notes) run.session().note(note);
  if (graph.dropped.weights > 0 && !request.weights && !request.reads_network()) {
    run.session().note(
        fmt::format("to read the weights, pass --weights {}",
                    request.command == kRandomize ? "shuffle or strengths" : "keep"));
  }
  return graph;
}

// Memberships may be copied, to be written under their own numbers or by community.
std::size_t input_memory(const Request& request, const Graph& graph) {
  const std::size_t a_node =
      graph.degree_bytes_a_node() + (request.communities ? 2 * sizeof(Community) : 0);
  return graph.held_memory() + a_node * graph.nodes();
}

Communities read_input_communities(const Request& request, Graph& graph, Session& session,
                                   Context context, Digest* digest) {
  const std::string& name = request.communities.value();
  const std::optional<std::string>& attribute = request.reading.community_attribute;
  if (attribute && !graph.communities) {
    const std::string others = attributes_of(graph);
    refuse("{}the graph's nodes have no attribute {}{}{}",
           attribute == name ? fmt::format("cannot open {}: {}, and ", name, system_message(ENOENT))
                             : "",
           excerpt(*attribute), others.empty() ? "" : ". Its file has ", others);
  }
  Communities communities =
      attribute ? std::exchange(graph.communities, std::nullopt).value()
                : read_communities(
                      name, {request.input_community_format, request.reads_network(), digest},
                      graph, context);
  if (const Node homeless = communities.homeless(); homeless > 0)
    session.note(
        fmt::format("{} nodes are in no community, so all their edges are external", homeless));
  return communities;
}

void note_losses(const Request& request, const Graph& graph, Session& session) {
  if (graph.declared.is_matrix && !request.is_replica() && has_arcs(graph.kind) && request.output &&
      !request.format)
    session.note("the input is a matrix. To write one too, pass --format matrix");
  if (!graph.other_attributes.empty())
    session.note("not kept from the input: " + attributes_of(graph));
}

}  // namespace lfrgen
