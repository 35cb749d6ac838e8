#include "core/formats/reading/arcs.hpp"
#include "core/formats/reading/detection.hpp"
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
  ReadOptions options;
  if (probe.extras.contains("format"))
    options.format = FileType::named(probe.extras.at("format")).value().format;
  double parsing = 0;
  {
    const Stopwatch watch;
    InputFile file(path);
    Arcs arcs(path, file.size_hint, probe.context);
    TextFile text(std::move(file));
    (options.format != nullptr ? *options.format : format_of_text(text, path, options))
        .read_text(text, options, arcs);
    parsing = watch.seconds();
  }
  const Stopwatch watch;
  const Graph graph = read_graph(path, options, probe.context);
  fmt::print("edges,parse_seconds,seconds\n{},{},{}\n", graph.edges->size(), parsing,
             watch.seconds());
}

}  // namespace lfrgen
