#include "core/formats/reading/graph_reader.hpp"

#include "core/formats/reading/arcs.hpp"
#include "core/formats/reading/detection.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/support/assertions.hpp"
#include "core/support/opaque.hpp"

namespace lfrgen {
namespace {

void parse(InputFile file, const ReadOptions& options, Arcs& arcs) {
  const Format* const format = options.format != nullptr ? options.format : format_of_bytes(file);
  if (format != nullptr && format->read_bytes != nullptr) return format->read_bytes(file, arcs);
  const std::string path = file.first_path;
  TextFile text(std::move(file));
  (format != nullptr ? *format : format_of_text(text, path, options))
      .read_text(text, options, arcs);
}

/// An arc as a key that sorts by edge, with its direction in the lowest bit.
Word key_of(Edge arc) {
  const Edge edge = make_edge(first(arc), second(arc));
  return make_word(first(edge), 2 * second(edge) + (edge == arc ? 0 : 1));
}

void keep_simple_edges(WordStream keys, const Arcs& arcs, Graph& graph) {
  Count one_way = 0;
  Count two_way = 0;
  const auto keep = [&](std::span<const Edge> edges) {
    Degree* const degrees = graph.degrees.data();
    for (std::size_t i = 0; i < edges.size(); ++i) {
      prefetch_to_write(degrees + second(edges[std::min(i + 32, edges.size() - 1)]));
      ++degrees[first(edges[i])];
      ++degrees[second(edges[i])];
    }
    graph.edges->append(edges);
  };
  EdgeBatcher kept(keep);
  while (!keys.empty()) {
    const Word key = *keys;
    const Edge edge = make_arc(upper(key), lower(key) / 2);
    Count copies = 0;
    Word last = key;
    for (; !keys.empty() && *keys / 2 == key / 2; ++keys, ++copies) last = *keys;
    if (is_loop(edge)) {
      graph.dropped.loops += copies;
      continue;
    }
    const bool both = last != key;
    if (!both && arcs.refuse_one_way) {
      const Edge arc = key % 2 == 0 ? edge : reversed(edge);
      arcs.refuse_one_way(first(arc), second(arc));
    }
    ++(both ? two_way : one_way);
    graph.dropped.repeats += copies - (both ? 2 : 1);
    kept.push(edge);
  }
  kept.flush();
  graph.dropped.one_way_arcs = two_way > 0 || arcs.counts_one_way ? one_way : 0;
  if (graph.declared.directed && one_way > 0 && graph.dropped.one_way_arcs == 0)
    graph.notes.emplace_back("it says that it is directed, and its arcs are read as edges");
}

std::string describe(const Dropped& dropped, const std::vector<std::string>& remarks,
                     std::string_view verb) {
  std::string parts;
  const auto count = [&](Count n, std::string_view before, std::string_view noun,
                         std::string_view after) {
    if (n > 0)
      parts += fmt::format("{} {}{} {}{}{}", parts.empty() ? verb : ",", before, n, noun,
                           n == 1 ? "" : "s", after);
  };
  count(dropped.loops, "", "loop", "");
  count(dropped.repeats, "", "repeated edge", "");
  count(dropped.one_way_arcs, "the direction of ", "one-way arc", "");
  count(dropped.weights, "", "weight",
        " or extra column" + std::string(dropped.weights == 1 ? "" : "s"));
  for (const std::string& remark : remarks) (parts += parts.empty() ? "" : "; ") += remark;
  return parts;
}

void take_notes(Arcs& arcs, Graph& graph) {
  graph.notes = std::move(arcs.notes);
  graph.other_attributes = std::move(arcs.other_attributes);
  graph.dropped.weights = arcs.weights;
  graph.declared = arcs.declared;
  graph.declared.weighted |= arcs.weights > 0;
  if (arcs.declared.weighted && arcs.weights == 0)
    graph.notes.emplace_back("dropped the weights, which are all 1");
  if (graph.declared.bipartite()) {
    graph.notes.push_back(
        fmt::format("it has two sides, of {} and {} nodes, and is read as one graph",
                    graph.declared.first_side, graph.nodes() - graph.declared.first_side));
  }
}

Graph simplify(Arcs& arcs, const std::string& name, bool strict, Context context) {
  Graph graph;
  const Node nodes = arcs.number_nodes(graph.labels);
  graph.communities = arcs.take_communities(nodes);
  const Count size = arcs.size();
  const std::size_t tables = sizeof(Degree) * nodes + graph.table_memory() + arcs.memory();
  const Context sorting = context.share(1 - Graph::kEdgeShare).without(tables);
  if (const std::size_t least = Sorter::least_memory(size); sorting.memory < least) {
    refuse("{} has {} nodes and {} arcs, which do not fit the budget. Use --memory {} or more",
           name, nodes, size, format_bytes((tables + least) * 3 / 2));
  }
  static_assert(Arcs::kListShare <= Graph::kEdgeShare);
  std::unique_ptr<Sorter> sorter = edge_sorter(nodes, size, sorting);
  arcs.drain([&](std::span<Edge> block) {
    for (Edge& arc : block) arc = key_of(arc);
    sorter->push(block);
  });
  graph.degrees.assign(nodes, 0);
  graph.edges = std::make_unique<EdgeList>(context.share(Graph::kEdgeShare));
  take_notes(arcs, graph);
  keep_simple_edges(stream_of(std::move(sorter)), arcs, graph);
  for (std::string& note : graph.notes) note = fmt::format("{}: {}", name, note);

  const std::string found = describe(graph.dropped, arcs.remarks, strict ? "it has" : "dropped");
  if (found.empty()) return graph;
  if (strict)
    refuse("{} is not a plain simple graph: {}. Leave out --strict to read it anyway", name, found);
  graph.warning = fmt::format("{}: {}", name, found);
  return graph;
}

}  // namespace

Graph read_graph(const std::string& path, const ReadOptions& options, Context context) {
  const Format* const expected = options.format != nullptr ? options.format : format_of_path(path);
  InputFile file(path, context.memory, expected != nullptr && expected->read_bytes != nullptr);
  const std::string name = file.name;
  Arcs arcs(name, file.size_hint, context);
  parse(std::move(file), options, arcs);
  return simplify(arcs, name, options.strict, context);
}

IdPairs IdPairs::of_array(std::span<const std::uint64_t> ends) {
  return {"the edge array", 1 + ends.size_bytes(),
          [ends]() mutable { return std::exchange(ends, {}); }};
}

Graph graph_from_pairs(const IdPairs& pairs, bool strict, Context context) {
  Arcs arcs(pairs.name, pairs.size_hint, context);
  for (std::span<const std::uint64_t> ends; !(ends = pairs.next()).empty();) {
    LFRGEN_ASSERT(ends.size() % 2 == 0);
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      const Node from = arcs.code_of_number(ends[i]);
      arcs.add(from, arcs.code_of_number(ends[i + 1]));
    }
  }
  return simplify(arcs, pairs.name, strict, context);
}

}  // namespace lfrgen
