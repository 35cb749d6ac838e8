#include "experiments/probe.hpp"

#include "core/formats/text/fields.hpp"
#include "core/storage/scratch.hpp"
#include "core/support/error_text.hpp"
#include "core/support/parallel.hpp"
#include "model/feasibility.hpp"
#include "model/options/input.hpp"
#include "model/options/method.hpp"
#include "null_models/given_degrees/degree_lists.hpp"
#include "null_models/given_degrees/given_arc_degrees.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/options/option_parser.hpp"
#include "pipeline/run/resources.hpp"

namespace lfrgen {

std::vector<std::uint32_t> Probe::extra_list(const std::string& key) const {
  Fields fields;
  fields.split(extras.at(key), ',');
  std::vector<std::uint32_t> values;
  for (std::size_t i = 0; i < fields.size(); ++i)
    values.push_back(static_cast<std::uint32_t>(std::stoul(std::string(fields[i]))));
  return values;
}

DegreeSequence Probe::degrees() const {
  if (const GraphKind kind = kind_of(arguments()); has_arcs(kind)) {
    const auto& lists = arguments().get<DegreeLists>();
    const GivenArcDegrees model(kind, lists.of_tails(kind)->values, lists.of_heads(kind)->values,
                                method());
    return *model.outline().layers.front().largest.value().degrees;
  }
  DegreeLaw model = arguments().get<DegreeLaw>();
  resolve(model);
  return NodeDegrees(model, seed().split(Probe::kDegrees)).sorted();
}

Method Probe::method() const { return arguments().get<Method>(); }
Seed Probe::seed() const { return Seed(arguments().get<Sampling>().seed.value_or(1)); }

Subgraph whole_graph(const DegreeSequence& degrees, Seed seed, bool in_cache) {
  return {.degrees = std::make_shared<DegreeSequence>(degrees),
          .seeds = Subgraph::Seeds::of_realization(seed),
          .in_cache = in_cache,
          .is_whole = true,
          .is_null_model = true};
}

Buffer<Edge> all_edges(EdgeStream stream) {
  Buffer<Edge> edges;
  edges.reserve(stream.size());
  std::mutex mutex;
  stream.drain([&](std::span<const Edge> block) {
    const std::scoped_lock lock(mutex);
    edges.insert(edges.end(), block.begin(), block.end());
  });
  return edges;
}

namespace {

void run(const std::vector<std::string>& words) {
  const std::map<std::string, void (*)(const Probe&)> probes{{"time", probe_time},
                                                             {"span", probe_span},
                                                             {"read", probe_read},
                                                             {"verify-stream", probe_verify_stream},
                                                             {"verify", probe_verify},
                                                             {"mixing", probe_mixing},
                                                             {"swaps", probe_swaps},
                                                             {"chunks", probe_chunks},
                                                             {"convergence", probe_convergence},
                                                             {"calibration", probe_calibration}};
  if (words.empty() || !probes.contains(words.front()))
    refuse("name a probe; see experiments/probe.hpp");
  std::map<std::string, std::string> extras;
  auto word = words.begin() + 1;
  for (; word != words.end() && !word->starts_with('-'); ++word) {
    extras[word->substr(0, word->find('='))] = word->substr(word->find('=') + 1);
  }
  const Command& command = command_named(
      extras.contains("layer") || extras.contains("benchmark") ? "generate" : "realize");
  const Job job = job_of(
      command, parse_command_line({word, words.end()}, options_of(command), command.positional));
  const Resources resources = resources_of(job.arguments);
  ScratchSpace space(resources.scratch);
  Scratch scratch(space);
  Progress progress;
  with_threads(resources.threads, [&] {
    probes.at(words.front())({job, extras, {scratch, progress, resources.memory}});
  });
}

}  // namespace
}  // namespace lfrgen

int main(int argc, char** argv) {
  try {
    lfrgen::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "lfrgen-probe: %s\n", error.what());
    return 1;
  }
}
