#include <ctime>
#include <numeric>

#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/reading/graph/detection.hpp"
#include "core/support/span_meter.hpp"
#include "experiments/probe.hpp"
#include "pipeline/commands/benchmarks/benchmark.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/stages/to_file.hpp"

namespace lfrgen {

namespace {

/// Returns the number of edges.
Count realize_and_drop(const Probe& probe, const Subgraph& graph) {
  const Realization realization(probe.method());
  if (const std::size_t needed = realization.least_memory(graph); needed > probe.context.memory) {
    refuse("this needs --memory {}", format_bytes(needed));
  }
  std::atomic<Count> edges{0};
  realization.run(graph, probe.context).drain([&](std::span<const Edge> block) {
    edges += block.size();
  });
  return edges;
}

void generate_into(const std::string& path, const Arguments& arguments, Session& session) {
  const Benchmark benchmark(arguments);
  Run run(session, resources_of(arguments));
  ToFile file(path, FileType::of(path, arguments.get<Output>().format), true, arguments.files(),
              session);
  Manifest manifest;
  benchmark.make(file, run, manifest);
}

}  // namespace

void probe_time(const Probe& probe) {
  Subgraph graph = whole_graph(probe.degrees(), probe.seed());
  const Stopwatch watch;
  const std::clock_t start = std::clock();
  if (graph.degrees->has_arcs()) {  // The shuffle is part of the chain, in peers too.
    Buffer<Node> ranks(graph.degrees->nodes());
    std::iota(ranks.begin(), ranks.end(), 0);
    graph.ids = probe.method().ids_of_sample(*graph.degrees, std::move(ranks), graph.seeds.start);
  }
  const Count edges = realize_and_drop(probe, graph);
  fmt::print("edges,seconds,cpu_seconds,bytes_written,bytes_read,budget\n{},{},{},{},{},{}\n",
             edges, watch.seconds(), static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC,
             probe.context.scratch.bytes_written(), probe.context.scratch.bytes_read(),
             probe.context.memory);
}

void probe_span(const Probe& probe) {
  SpanMeter::Result result{};
  if (probe.arguments().table().command == "realize") {
    const Subgraph graph = whole_graph(probe.degrees(), probe.seed());
    result = SpanMeter::measure([&] { realize_and_drop(probe, graph); });
  } else {
    Session::run({}, [&](Session& session) {
      result = SpanMeter::measure([&] {
        if (probe.extras.contains("graph"))
          return generate_into(probe.extras.at("graph"), probe.arguments(), session);
        Job job = probe.job;
        command_named("generate").run(job, session);
      });
    });
  }
  fmt::print("work,span,serial\n{},{},{}\n", result.work_seconds, result.span_seconds,
             result.serial_seconds);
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
    Arcs arcs(path, file.size_hint, options.kind, probe.context);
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
