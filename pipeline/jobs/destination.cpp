#include "pipeline/jobs/destination.hpp"

#include <filesystem>

#include "core/formats/writing/node_lists.hpp"
#include "core/support/error_text.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

void hand_over(SortedGraph graph, const EdgeCallback& callback, Progress& progress) {
  if (graph.labels.named())
    refuse("the graph's nodes have names, which a callback cannot take. Write it to --output");
  std::vector<NodePair> pairs;
  graph.edges.drain_in_order([&](std::span<const Edge> edges) {
    pairs.clear();
    for (const Edge edge : edges)
      pairs.push_back({graph.labels.number(first(edge)), graph.labels.number(second(edge))});
    callback(pairs);
    progress.advance(edges.size());
  });
}

void write_with_ids(SortedGraph graph, FileType type, OutputFile& file, Outputs& outputs,
                    Session& session, Context context) {
  if (needs_id_map(*type.format, graph.labels, graph.nodes)) {
    if (file.is_regular()) {
      write_id_map(*type.format, graph.labels, graph.nodes, outputs.add(file.path() + ".map"));
      session.note(
          fmt::format("{} cannot hold the node ids, so {}.map lists each new id beside the old one",
                      FileType{type.format}.name(), file.path()));
    } else {
      session.warn(
          fmt::format("{} cannot hold the node ids, so the nodes are numbered anew. Write to a "
                      "file to get the mapping",
                      FileType{type.format}.name()));
    }
  }
  write_graph(std::move(graph), type, file, context);
}

void warn_of_isolated_nodes(const DegreeSequence& degrees, const Format* format, Session& session) {
  const Node isolated = degrees.nodes() - degrees.connected();
  if (isolated == 0 || format->holds_isolated_nodes) return;
  session.warn(fmt::format(
      "{} nodes have no edge, and {} cannot show them. {} can", isolated, format->name,
      format_names("and", [](const Format& each) { return each.holds_isolated_nodes; })));
}

Count foreseeable_bytes(FileType type, const std::string& path, Node nodes, Count edges) {
  std::error_code ignored;
  if (path == "-" || type.compression != Compression::kNone ||
      std::filesystem::is_other(path, ignored))
    return 0;
  return type.format->expected_bytes(nodes, edges);
}

}  // namespace lfrgen
