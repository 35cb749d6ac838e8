#include "core/graph/degree_sequence.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "core/graph/counting_sort.hpp"
#include "core/support/assertions.hpp"

namespace lfrgen {
namespace {

/// By decreasing out-degree, and then in-degree.
std::vector<DegreeClass> classes_of(std::span<const Degree> out, std::span<const Degree> in) {
  LFRGEN_ASSERT(out.size() == in.size());
  std::unordered_map<Word, Node> counts;
  for (std::size_t node = 0; node < out.size(); ++node) ++counts[make_word(out[node], in[node])];
  std::vector<DegreeClass> classes;
  classes.reserve(counts.size());
  for (const auto& [pair, count] : counts) classes.push_back({upper(pair), lower(pair), count});
  std::sort(classes.begin(), classes.end(), [](DegreeClass a, DegreeClass b) {
    return make_word(a.out, a.in) > make_word(b.out, b.in);
  });
  return classes;
}

template <class ValueOf>
SortedValues values_of(std::span<const DegreeClass> classes, ValueOf value_of) {
  ValueTable counts;
  for (const DegreeClass& each : classes) counts[value_of(each)] += each.count;
  return SortedValues(counts.groups());
}

/// Of the `nodes` largest values.
void add_range(const SortedValues& values, Node nodes, const std::string& name, Figures& figures) {
  figures.push_back({"min_" + name, nodes == 0 ? 0 : values[nodes - 1]});
  figures.push_back({"max_" + name, values.max()});
  figures.push_back(
      {"average_" + name, nodes == 0 ? 0 : static_cast<double>(values.sum()) / nodes});
}

}  // namespace

DegreeSequence DegreeSequence::of_arcs(std::vector<DegreeClass> classes, std::optional<Node> rows) {
  DegreeSequence degrees(values_of(classes, [](DegreeClass each) { return each.out; }));
  auto in = std::make_unique<DegreeSequence>(
      values_of(classes, [](DegreeClass each) { return each.in; }));
  degrees.arcs_ = std::make_shared<OfArcs>(OfArcs{std::move(classes), std::move(in), rows});
  return degrees;
}

Node DegreeSequence::isolated() const {
  if (!has_arcs() || classes().empty()) return nodes() - connected();
  const DegreeClass last = classes().back();
  return last.out == 0 && last.in == 0 ? last.count : 0;
}

RankedNodes ranked_nodes(std::span<const Degree> degrees, Degree largest) {
  auto [values, nodes] =
      counting_sort<Node>(static_cast<Node>(degrees.size()), largest,
                          [&](Node node, auto take) { take(degrees[node], node); });
  return {DegreeSequence(std::move(values)), std::move(nodes)};
}

DegreeSequence sequence_of(std::span<const Degree> out, std::span<const Degree> in,
                           std::optional<Node> rows) {
  return DegreeSequence::of_arcs(classes_of(out, in), rows);
}

// Each out-degree makes way for the number of classes after its node's, by which the nodes sort.
RankedNodes ranked_nodes(Buffer<Degree> out, Buffer<Degree> in, std::optional<Node> rows) {
  DegreeSequence degrees = sequence_of(out, in, rows);
  const auto classes = static_cast<Index>(degrees.classes().size());
  std::unordered_map<Word, Index> later;
  for (Index left = classes; const DegreeClass each : degrees.classes())
    later[make_word(each.out, each.in)] = --left;
  parallel_ranges(out.size(), 1U << 16, [&](std::size_t begin, std::size_t end) {
    for (std::size_t node = begin; node < end; ++node)
      out[node] = later.at(make_word(out[node], in[node]));
  });
  release(in);
  return {std::move(degrees), ranked_nodes(out, classes).nodes};
}

void shuffle_within_classes(const DegreeSequence& degrees, std::span<Node> ids, Seed seed) {
  Random random(seed);
  for (const DegreeClass each : degrees.classes()) {
    if (each.out > 0 || each.in > 0) shuffle(ids.first(each.count), random);
    ids = ids.subspan(each.count);
  }
}

Figures figures_of(const DegreeSequence& degrees) {
  const Node nodes = degrees.nodes();
  Figures figures{{"nodes", nodes}, {"edges", degrees.edges()}};
  if (!degrees.has_arcs()) {
    add_range(degrees, nodes, "degree", figures);
    return figures;
  }
  const auto both_ends = [](DegreeClass each) { return each.out + each.in; };
  add_range(values_of(degrees.classes(), both_ends), nodes, "degree", figures);
  if (degrees.kind() == GraphKind::kDirected) {
    add_range(degrees, nodes, "out_degree", figures);
    add_range(degrees.in_degrees(), nodes, "in_degree", figures);
    return figures;
  }
  figures.push_back({"rows", degrees.rows()});
  figures.push_back({"columns", nodes - degrees.rows()});
  add_range(degrees, degrees.rows(), "row_sum", figures);
  add_range(degrees.in_degrees(), nodes - degrees.rows(), "column_sum", figures);
  return figures;
}

Buffer<Node> inverted(std::span<const Node> permutation) {
  Buffer<Node> inverse(permutation.size());
  for (Node i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = i;
  return inverse;
}

}  // namespace lfrgen
