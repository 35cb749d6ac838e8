#include "pipeline/jobs/input.hpp"

#include "core/graph/memberships.hpp"

namespace lfrgen {

Graph read_input(const Request& request, const std::optional<IdPairs>& pairs, Run& run) {
  if (pairs && request.input) request.reject(request.input, "does not go with a graph in memory");
  if (!pairs) request.required(request.input, "name the graph's file, or - for standard input");
  run.resources().fit([] { return 8 * Sorter::least_memory(0); });
  Graph graph;
  run.perform("read", 0, 0, run.resources().memory, [&](Context context) {
    graph = pairs ? graph_from_pairs(*pairs, request.reading.strict, context)
                  : read_graph(request.input.value(), request.reading, context);
  });
  if (!graph.warning.empty()) run.session().warn(graph.warning);
  for (const std::string& note : graph.notes) run.session().note(note);
  return graph;
}

// Memberships are read in the file's numbering, and then copied into the graph's.
std::size_t input_memory(const Request& request, const Graph& graph, const Run& run) {
  const std::size_t a_node = sizeof(Degree) + (request.communities ? 2 * sizeof(Community) : 0);
  return graph.held_memory(run.resources().memory) + a_node * graph.nodes();
}

}  // namespace lfrgen
