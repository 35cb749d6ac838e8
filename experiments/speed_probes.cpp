#include "core/formats/reading/edge_list_parser.hpp"
#include "core/formats/reading/graph_reader.hpp"
#include "experiments/probe.hpp"

namespace lfrgen {

void probe_time(const Probe& probe) {
  const Subgraph graph = whole_graph(probe.degrees(), probe.seed());
  const Realization realization(probe.method());
  if (const std::size_t needed = realization.least_memory(graph); needed > probe.context.memory) {
    refuse("this needs --memory {}", format_bytes(needed));
  }
  std::atomic<Count> edges{0};
  const Stopwatch watch;
  realization.run(graph, probe.context).drain([&](std::span<const Edge> block) {
    edges += block.size();
  });
  fmt::print("edges,seconds,bytes_written\n{},{},{}\n", edges.load(), watch.seconds(),
             probe.context.scratch.bytes_written());
}

void probe_read(const Probe& probe) {
  const std::string& path = probe.extras.at("file");
  double parsing = 0;
  {
    const Stopwatch watch;
    InputFile file(path);
    Arcs arcs(path, file.size_hint, probe.context);
    TextFile text(std::move(file));
    parse_edge_list(text, {}, arcs);
    parsing = watch.seconds();
  }
  const Stopwatch watch;
  const Graph graph = read_graph(path, {}, probe.context);
  fmt::print("edges,parse_seconds,seconds\n{},{},{}\n", graph.edges->size(), parsing,
             watch.seconds());
}

}  // namespace lfrgen
