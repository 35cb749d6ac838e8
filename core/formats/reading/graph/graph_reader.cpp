#include "core/formats/reading/graph/graph_reader.hpp"

#include "core/formats/reading/graph/arcs.hpp"
#include "core/formats/reading/graph/detection.hpp"
#include "core/formats/reading/graph/weight_merger.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/storage/record_streams.hpp"
#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

void check_format(const Format& format, const ReadOptions& options, const Arcs& arcs) {
  if (!options.columns.empty() && !format.has_columns()) {
    refuse(
        "{} is {}, which has no columns to name. Leave out --columns, or pass --input-format if "
        "the file is something else",
        arcs.file_name(), format.description);
  }
  if (arcs.keeps_weights() && format.weighs == Format::Weighs::kNo) {
    refuse(
        "{} is {}, which has no weights. Leave out --weights, or pass --input-format if the file "
        "is something else",
        arcs.file_name(), format.description);
  }
  if (!has_arcs(arcs.kind()) || format.why_not(arcs.kind()).empty()) return;
  refuse(
      "{0} is {1}, which cannot be {2}: {3}. Leave out --{2}, or pass --input-format if the file "
      "is something else",
      arcs.file_name(), format.description, name_of(arcs.kind()), format.why_not(arcs.kind()));
}

void parse(InputFile file, const ReadOptions& options, Arcs& arcs) {
  const Format* const known = options.format != nullptr ? options.format : format_of_bytes(file);
  if (known != nullptr && known->read_bytes != nullptr) {
    check_format(*known, options, arcs);
    return known->read_bytes(file, arcs);
  }
  const std::string path = file.first_path;
  TextFile text(std::move(file));
  const Format& format = known != nullptr ? *known : format_of_text(text, path, options);
  check_format(format, options, arcs);
  arcs.read_from(text);
  format.read_text(text, options, arcs);
}

/// An arc as a key that sorts by what the graph keeps of it. The lowest bit says if it was flipped.
Word key_of(Edge arc, GraphKind kind) {
  const Edge edge = has_arcs(kind) ? arc : make_edge(first(arc), second(arc));
  return make_word(first(edge), 2 * second(edge) + (edge == arc ? 0 : 1));
}

void count_ends(std::span<const Edge> edges, Graph& graph) {
  add_to_degrees(edges, graph.degrees, has_arcs(graph.kind) ? graph.in_degrees : graph.degrees);
}

void keep_simple_edges(RecordStreams sorted, const Arcs& arcs, Graph& graph) {
  WordStream& keys = sorted.keys;
  std::optional<WeightMerger> weights;
  if (graph.weights) weights.emplace(std::move(sorted.values), arcs.file_name(), graph);
  Count one_way = 0;
  Count two_way = 0;
  const auto keep = [&](std::span<const Edge> edges) {
    count_ends(edges, graph);
    graph.edges->append(edges);
  };
  EdgeCollector kept(keep);
  while (!keys.empty()) {
    const Word key = *keys;
    const Edge edge = make_arc(upper(key), lower(key) / 2);
    Count copies = 0;
    Word last = key;
    for (; !keys.empty() && *keys / 2 == key / 2; ++keys, ++copies) {
      last = *keys;
      if (weights) weights->add_copy(last % 2 == 1);
    }
    if (is_loop(edge)) {
      graph.dropped.loops += copies;
      if (weights) weights->drop();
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
    if (weights) weights->keep(edge, both);
  }
  kept.flush();
  if (weights) weights->flush();
  if (!has_arcs(graph.kind) && (two_way > 0 || arcs.counts_one_way))
    graph.dropped.one_way_arcs = one_way;
}

/// The option that would keep more of what the file has, in one note. It is empty if there is none.
std::string advice_on_kind(const Graph& graph) {
  const DeclaredKind& declared = graph.declared;
  if (graph.kind == GraphKind::kBipartite) return "";
  if (declared.bipartite()) {
    return fmt::format(
        "it has two sides, of {} and {} nodes, and is read as one graph. Pass --bipartite to keep "
        "them",
        declared.first_side, graph.nodes() - declared.first_side);
  }
  if (declared.marks_sides)
    return "it marks two sides, and is read as one graph. Pass --bipartite to keep them";
  if (has_arcs(graph.kind)) return "";
  if (declared.directed && !(declared.is_matrix && graph.dropped.one_way_arcs == 0))
    return "it says that it is directed, and its arcs are read as edges. Pass --directed to keep "
           "them";
  return graph.dropped.one_way_arcs > 0 ? "if its lines are arcs, pass --directed to keep them"
                                        : "";
}

std::string describe(const Dropped& dropped, const std::vector<std::string>& remarks,
                     std::string_view verb, bool keeps_weights) {
  std::string parts;
  const auto count = [&](Count n, std::string_view before, std::string_view noun,
                         std::string_view after) {
    if (n > 0)
      parts += fmt::format("{} {}{} {}{}{}", parts.empty() ? verb : ",", before, n, noun,
                           n == 1 ? "" : "s", after);
  };
  count(dropped.loops, "", "loop", "");
  count(dropped.repeats, "", "repeated edge", keeps_weights ? " by adding up the weights" : "");
  count(dropped.one_way_arcs, "the direction of ", "one-way arc", "");
  count(dropped.weights, "", keeps_weights ? "further weight" : "weight",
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
  if (arcs.declared.weighted && arcs.weights == 0 && !graph.weights)
    graph.notes.emplace_back("dropped the weights, which are all 1");
  if (arcs.mirrored() > 0) {
    arcs.remarks.push_back(
        fmt::format("{} edges have no direction, and count as two opposite arcs", arcs.mirrored()));
  }
}

/// Edges that mostly lie in scratch space gain little from RAM, and leave it to the rest of the
/// job.
std::size_t share_for_edges(Count edges, Context context) {
  const std::size_t most = context.share(Graph::kEdgeShare).memory;
  return sizeof(Edge) * edges <= 4 * most ? most : std::min(most, std::max(4 * kMiB, most / 8));
}

/// The keys of all arcs, and their weights if those are kept.
RecordStreams sorted_keys(Arcs& arcs, Node tails, Context context) {
  const GraphKind kind = arcs.kind();
  if (arcs.keeps_weights()) {
    const auto fill = [&](RecordSorter& sorter) {
      arcs.drain_weighted([&](Edge arc, Weight weight) {
        sorter.push(Record::of(key_of(arc, kind), word_of(weight)));
      });
    };
    return sorted_streams(fill, context);
  }
  std::unique_ptr<Sorter> sorter = edge_sorter(tails, arcs.size(), context, kind);
  arcs.drain([&](std::span<Edge> block) {
    for (Edge& arc : block) arc = key_of(arc, kind);
    sorter->push(block);
  });
  return {stream_of(std::move(sorter)), {}};
}

/// Many programs write such files, and sorting would take as long as parsing.
void take_as_they_are(Arcs& arcs, Node nodes, Graph& graph) {
  graph.edges = arcs.take_simple();
  graph.resize(nodes);
  take_notes(arcs, graph);
  graph.edges->stream().drain_in_order(
      [&](std::span<const Edge> edges) { count_ends(edges, graph); });
}

void sort_and_clean(Arcs& arcs, Node nodes, Graph& graph, Context sorting) {
  const bool has_weights = arcs.keeps_weights();
  RecordStreams sorted = sorted_keys(arcs, graph.rows().value_or(nodes), sorting);
  graph.resize(nodes);
  const Context of_list = sorting.with(graph.edge_share / (has_weights ? 2 : 1));
  graph.edges = std::make_unique<EdgeList>(of_list);
  if (has_weights) graph.weights = std::make_unique<WordList>(of_list);
  take_notes(arcs, graph);
  keep_simple_edges(std::move(sorted), arcs, graph);
}

Graph simplify(Arcs& arcs, bool strict, Context context) {
  const std::string& name = arcs.file_name();
  Graph graph;
  graph.kind = arcs.kind();
  const Node nodes = arcs.number_nodes(graph.labels);
  graph.communities = arcs.take_communities(nodes);
  graph.vertices = arcs.nodes_of_vertices(nodes);
  const Count size = arcs.size();
  const std::size_t lists = arcs.keeps_weights() ? 2 : 1;
  const std::size_t tables =
      graph.degree_bytes_a_node() * nodes + graph.table_memory() + arcs.memory();
  const Context sorting = context.share(1 - Graph::kEdgeShare).without(tables);
  if (const std::size_t least =
          lists > 1 ? memory_for_sorted_streams(size) : Sorter::least_memory(size);
      sorting.memory < least) {
    refuse("{} has {} nodes and {} arcs, which do not fit the budget. Raise --memory", name, nodes,
           size);
  }
  static_assert(Arcs::kListShare <= Graph::kEdgeShare);
  graph.edge_share = share_for_edges(lists * size, context);
  if (arcs.are_simple() && graph.edge_share >= context.share(Arcs::kListShare).memory) {
    take_as_they_are(arcs, nodes, graph);
  } else {
    sort_and_clean(arcs, nodes, graph, sorting);
  }
  const std::string advice = advice_on_kind(graph);
  if (!advice.empty()) graph.notes.push_back(advice);
  for (std::string& note : graph.notes) note = fmt::format("{}: {}", name, note);

  const std::string found =
      describe(graph.dropped, arcs.remarks, strict ? "it has" : "dropped", lists > 1);
  if (found.empty()) return graph;
  if (strict) {
    refuse("{} is not a plain simple graph: {}. Leave out --strict to read it anyway{}", name,
           found, graph.dropped.one_way_arcs > 0 ? ", or pass --directed" : "");
  }
  graph.warning = fmt::format("{}: {}", name, found);
  return graph;
}

void take_weights(const IdPairs& pairs, Arcs& arcs) {
  const std::span<const Weight> weights = pairs.weights;
  if (weights.empty()) return;
  if (weights.size() != arcs.size())
    refuse("{} has {} edges, but there are {} weights", pairs.name, arcs.size(), weights.size());
  if (!arcs.keeps_weights()) {
    arcs.weights = weights.size();
    return;
  }
  const auto bad = std::find_if(weights.begin(), weights.end(),
                                [](Weight each) { return !std::isfinite(each); });
  if (bad != weights.end())
    refuse("edge {} of {} has the weight {}, which is not finite", bad - weights.begin(),
           pairs.name, *bad);
  arcs.weigh_edges(weights);
}

}  // namespace

Graph read_graph(const std::string& path, const ReadOptions& options, Context context,
                 Digest* digest) {
  const Format* const expected = options.format != nullptr ? options.format : format_of_path(path);
  InputFile file(path, context.memory, expected != nullptr && expected->read_bytes != nullptr,
                 digest);
  Arcs arcs(file.name, file.size_hint, options.kind, context, options.keeps_weights);
  parse(std::move(file), options, arcs);
  return simplify(arcs, options.strict, context);
}

IdPairs IdPairs::of_array(std::span<const std::uint64_t> ends, std::span<const Weight> weights) {
  return {"the edge array", 1 + ends.size_bytes(),
          [ends]() mutable { return std::exchange(ends, {}); }, weights};
}

Graph graph_from_pairs(const IdPairs& pairs, const ReadOptions& options, Context context) {
  Arcs arcs(pairs.name, pairs.size_hint, options.kind, context, options.keeps_weights);
  for (Node node = 0; node < pairs.nodes; ++node) arcs.code_of_number(node, kTail);
  for (const Count id : pairs.tails) arcs.code_of_number(id, kTail);
  for (const Count id : pairs.heads) arcs.code_of_number(id, kHead);
  for (std::span<const std::uint64_t> ends; !(ends = pairs.next()).empty();) {
    LFRGEN_ASSERT(ends.size() % 2 == 0);
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      const Node from = arcs.code_of_number(ends[i], kTail);
      arcs.add(from, arcs.code_of_number(ends[i + 1], kHead));
    }
  }
  take_weights(pairs, arcs);
  return simplify(arcs, options.strict, context);
}

}  // namespace lfrgen
