#include "pipeline/jobs/input.hpp"

#include "core/graph/edge_stream.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/options/request.hpp"

namespace lfrgen {

Graph read_input(const Settings& settings, std::optional<std::span<const NodePair>> pairs,
                 Run& run) {
  if (pairs && settings.has("input"))
    settings.reject("input", "does not go with a graph in memory");
  const std::string path =
      pairs ? "" : settings.required("input", "name the graph's file, or - for standard input");
  const ReadOptions options = read_options_of(settings);
  Resources& resources = run.resources();
  resources.fit([] { return 8 * Sorter::least_memory(0); });
  Stage& stage = run.add("read");
  const Context context = stage.context(resources.memory);
  Graph graph;
  with_threads(resources.threads, [&] {
    run.perform(stage, 0, 0, [&] {
      static_assert(sizeof(NodePair) == 2 * sizeof(std::uint64_t));
      graph = pairs ? graph_from_pairs({reinterpret_cast<const std::uint64_t*>(pairs->data()),
                                        2 * pairs->size()},
                                       options.strict, context)
                    : read_graph(path, options, context);
    });
  });
  if (!graph.warning.empty()) run.session().warn(graph.warning);
  return graph;
}

}  // namespace lfrgen
