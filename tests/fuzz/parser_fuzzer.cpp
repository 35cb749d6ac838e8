// Feeds arbitrary bytes to one parser, which the environment names in LFRGEN_FUZZED. It may refuse
// them with InputError; anything else, and any graph that is not simple, is a fault.

#include <sys/mman.h>

#include <cstdlib>

#include "core/formats/reading/node_tables/community_file.hpp"
#include "core/formats/reading/node_tables/values.hpp"
#include "core/support/file_descriptor.hpp"
#include "core/support/parallel.hpp"
#include "pipeline/commands/catalog.hpp"
#include "pipeline/commands/command.hpp"
#include "pipeline/options/axes.hpp"
#include "pipeline/options/config.hpp"
#include "pipeline/options/option_parser.hpp"
#include "pipeline/options/settings.hpp"
#include "sbm/block_matrix.hpp"

namespace lfrgen {
namespace {

void check_simple(const Graph& graph) {
  const GraphShape shape = graph.sequence().shape();
  const NodeLabels& tails = graph.labels.of_tails();
  const NodeLabels& heads = graph.labels.of_heads();
  if (tails.named() && tails.names.size() != shape.tails()) std::abort();
  if (heads.named() && heads.names.size() != shape.heads()) std::abort();
  if (graph.communities && graph.communities->memberships.nodes() != graph.nodes()) std::abort();
  if (graph.weights && graph.weights->size() != graph.edges->size()) std::abort();
  Edge previous = 0;
  for (EdgeStream edges = graph.edges->stream(); !edges.empty(); previous = *edges, ++edges) {
    const Edge edge = make_edge(first(*edges), second(*edges));
    if (*edges <= previous || is_loop(edge) || second(edge) >= graph.nodes()) std::abort();
    if (edge != *edges && graph.kind != GraphKind::kDirected) std::abort();
    const Node side = graph.rows().value_or(graph.declared.first_side);
    if (side > 0 && (first(edge) >= side || second(edge) < side)) std::abort();
  }
}

void read_options(const Options& options) {
  // Files that fuzzed options name are not the fuzzer's to open.
  for (const auto& [name, value] : options.values()) {
    if (name == "config" || name == "degrees" || name == "community-sizes") return;
  }
  const Command& command = command_named("generate");
  const Settings settings = read_settings(options, options_of(command));
  // A sweep may take seconds to list.
  if (axes_of(settings, options_of(command)).empty()) arguments_of(command, settings);
}

/// Half of the inputs are words of a command line, and the others a file of flags.
void read_flags(std::string_view bytes, const std::string& path) {
  if (bytes.find("-f") != std::string_view::npos || bytes.find('\0') != std::string_view::npos)
    return;  // It could name any file.
  std::vector<std::string> words{"-f", path};
  if (bytes.size() % 2 == 0) {
    for (words.clear(); !bytes.empty();) words.emplace_back(take_line(bytes));
  }
  command_named("classic").syntax->parse("lfrgen", words);
}

/// A file is the truth, and then a clustering on its own nodes.
void read_truth_and_found(const std::string& path, Context context) {
  NodeLabels labels;
  const Communities truth = read_communities_alone(path, {}, labels, context);
  const KnownNodes nodes{
      .labels = labels, .count = truth.memberships.nodes(), .are_of_truth = true};
  if (read_communities(path, {}, nodes, context).memberships.nodes() != nodes.count) std::abort();
}

void parse(std::string_view parser, std::string_view bytes, const std::string& path,
           Context context) {
  if (parser == "values") {
    read_values(InputFile(path), bytes.size() % 2 == 0 ? "degree" : "in-degree");
  } else if (parser == "communities") {
    const std::vector<std::uint64_t> ends{0, 1, 1, 2, 2, 3};
    Graph graph = graph_from_pairs(IdPairs::of_array(ends), {}, context);
    graph.labels.positional = bytes.size() % 2 == 0;
    if (read_communities(path, {}, graph, context).memberships.nodes() != graph.nodes())
      std::abort();
  } else if (parser == "scores") {
    read_truth_and_found(path, context);
  } else if (parser == "blocks") {
    const Input input{
        .option = "block-edges", .path = path, .record = std::make_shared<InputRecord>()};
    const auto kind = static_cast<GraphKind>(bytes.size() % 2);
    const BlockMatrix matrix = read_block_matrix(input, kind, std::nullopt, context.memory);
    for (const Cell cell : matrix.cells) {
      if (std::max(cell.row, cell.column) >= matrix.blocks || !(cell.value > 0)) std::abort();
    }
  } else if (parser == "classic") {
    read_flags(bytes, path);
  } else if (parser == "options") {
    const OptionTable& table = options_of(command_named("generate"));
    Options options;
    if (bytes.starts_with("--")) {
      std::vector<std::string> words;
      while (!bytes.empty()) words.emplace_back(take_line(bytes));
      options = parse_command_line(words, table, "config");
    } else {
      for (const Config::Entry& entry : read_config(path, table).entries)
        options.set(std::string(entry.option->name), entry.text);
    }
    read_options(options);
  } else {
    ReadOptions options;
    if (parser != "detection") options.format = FileType::named(parser).value().format;
    options.kind = static_cast<GraphKind>(bytes.size() % 3);
    options.keeps_weights = bytes.size() % 2 == 0;
    if (options.kind != GraphKind::kBipartite) options.community_attribute = "c";
    check_simple(read_graph(path, options, context));
  }
}

}  // namespace
}  // namespace lfrgen

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace lfrgen;
  static const char* const kParser = std::getenv("LFRGEN_FUZZED");
  if (kParser == nullptr) std::abort();
  const FileDescriptor file(memfd_create("input", 0));
  if (write(file.get(), data, size) != static_cast<ssize_t>(size)) std::abort();
  ScratchSpace space({"."});
  Scratch scratch(space);
  Progress progress;
  with_threads(1, [&] {
    try {
      parse(kParser, {reinterpret_cast<const char*>(data), size}, file.path(),
            {scratch, progress, 8 * kMiB});
    } catch (const InputError&) {  // A refusal is a right answer.
    }
  });
  return 0;
}
