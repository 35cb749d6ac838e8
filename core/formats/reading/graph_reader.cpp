#include "core/formats/reading/graph_reader.hpp"

#include "core/formats/reading/arcs.hpp"
#include "core/formats/text/encoding.hpp"
#include "core/graph/edge_stream.hpp"
#include "core/support/assertions.hpp"
#include "core/support/opaque.hpp"

namespace lfrgen {
namespace {

const Format& format_of_text(TextFile& file, const Format* by_name) {
  const TextFile::Sample sample = file.sample();
  const std::string start = sample.lines.empty() ? "" : lower_case(trimmed(sample.lines.front()));
  const Format* const signed_as = find_format([&](const Format& format) {
    return !format.signature.empty() && start.starts_with(format.signature);
  });
  if (signed_as != nullptr) return *signed_as;
  for (const std::string_view foreign :
       {"<?xml", "<graphml", "<gexf", "<!doctype", "<html", "*vertices", "*network", "graph [",
        "graph {", "digraph ", "strict graph", "creator \"", "{", "version https://git-lfs"}) {
    if (start.starts_with(foreign)) {
      refuse(
          "{} starts with {}, which is not a format that lfrgen reads. Export it as an edge list",
          file.name(), excerpt(sample.lines.front()));
    }
  }
  if (by_name != nullptr) return *by_name;
  const Format* const likely = find_format([&](const Format& format) {
    return format.resembles_text != nullptr && format.resembles_text(sample);
  });
  return likely != nullptr ? *likely : kEdgeList;
}

/// Null if the file is text.
const Format* format_of_bytes(InputFile& file) {
  constexpr std::size_t kSample = 64 * kKiB;
  const std::string_view start = file.bytes.peek(kSample);
  if (looks_like_text(start)) return nullptr;
  const Format* const likely = find_format([&](const Format& format) {
    return format.resembles_bytes != nullptr &&
           format.resembles_bytes(start, start.size() < kSample);
  });
  if (likely != nullptr) return likely;
  // Any bytes are pairs of ids, so that guess has to be said aloud.
  refuse(
      "{} is not text. If it holds pairs of 32-bit ids, name it .bin or pass --input-format binary",
      file.name);
}

void parse(InputFile file, const ReadOptions& options, Arcs& arcs) {
  const Format* format =
      options.format != nullptr ? options.format : format_of_path(file.first_path);
  if (format == nullptr) format = format_of_bytes(file);
  if (format != nullptr && format->read_bytes != nullptr) return format->read_bytes(file, arcs);
  TextFile text(std::move(file));
  (options.format != nullptr ? *options.format : format_of_text(text, format))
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
  graph.dropped.one_way_arcs = two_way > 0 ? one_way : 0;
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
  count(dropped.one_way_arcs, "the direction of ", "one-way arc", " among two-way ones");
  count(dropped.weights, "", "weight",
        " or extra column" + std::string(dropped.weights == 1 ? "" : "s"));
  for (const std::string& remark : remarks) (parts += parts.empty() ? "" : "; ") += remark;
  return parts;
}

Graph simplify(Arcs& arcs, const std::string& name, bool strict, Context context) {
  Graph graph;
  const Node nodes = arcs.number_nodes(graph.labels);
  const Count size = arcs.size();
  const std::size_t tables = sizeof(Degree) * nodes + graph.labels.memory() + arcs.memory();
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
  keep_simple_edges(stream_of(std::move(sorter)), arcs, graph);
  graph.dropped.weights = arcs.weights;
  for (const std::string& note : arcs.notes)
    graph.notes.push_back(fmt::format("{}: {}", name, note));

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
