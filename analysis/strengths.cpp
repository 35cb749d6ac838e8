#include "analysis/strengths.hpp"

#include <algorithm>
#include <cmath>
#include <string>

namespace lfrgen {
namespace {

void add_range(const std::string& name, Node begin, Node end, FunctionRef<Weight(Node)> of,
               Figures& figures) {
  Weight least = begin < end ? of(begin) : 0;
  Weight most = least;
  Weight sum = 0;
  for (Node node = begin; node < end; ++node) {
    least = std::min(least, of(node));
    most = std::max(most, of(node));
    sum += of(node);
  }
  figures.push_back({"min_" + name, least});
  figures.push_back({"max_" + name, most});
  figures.push_back({"average_" + name, sum / std::max(end - begin, 1U)});
}

}  // namespace

Strengths::Strengths(WeightedEdges graph, const GraphShape& shape, const Progress& progress)
    : out(shape.nodes, 0), in(has_arcs(shape.kind) ? shape.nodes : 0, 0) {
  if (shape.edges > 0) lightest = heaviest = weight_in(*graph.weights.stream());
  Buffer<Weight>& of_second = in.empty() ? out : in;
  for_each_weighted(graph.edges.stream(), graph.weights.stream(), progress,
                    [&](Edge edge, Weight weight) {
                      out[first(edge)] += weight;
                      of_second[second(edge)] += weight;
                      total += weight;
                      lightest = std::min(lightest, weight);
                      heaviest = std::max(heaviest, weight);
                    });
}

Figures figures_of(const Strengths& strengths, const GraphShape& shape) {
  const auto of_edges = [&](Weight value) { return shape.edges > 0 ? value : Figure::Value(); };
  Figures figures{
      {"total_weight", strengths.total},
      {"min_weight", of_edges(strengths.lightest)},
      {"max_weight", of_edges(strengths.heaviest)},
      {"average_weight",
       of_edges(strengths.total / static_cast<double>(std::max<Count>(shape.edges, 1)))}};
  const auto out = [&](Node node) { return strengths.out[node]; };
  const auto in = [&](Node node) { return strengths.in.empty() ? 0 : strengths.in[node]; };
  add_range(
      "strength", 0, shape.nodes, [&](Node node) { return out(node) + in(node); }, figures);
  if (!has_arcs(shape.kind)) return figures;
  const bool has_sides = shape.kind == GraphKind::kBipartite;
  add_range(has_sides ? "row_strength" : "out_strength", 0, shape.tails(), out, figures);
  add_range(has_sides ? "column_strength" : "in_strength", shape.rows, shape.nodes, in, figures);
  return figures;
}

std::optional<CommunityQuality> community_quality(WeightedEdges graph, const Strengths& strengths,
                                                  const Memberships& memberships,
                                                  Community communities, const Progress& progress) {
  if (!(strengths.total > 0)) return std::nullopt;
  Weight external = 0;
  Weight covered = 0;
  for_each_weighted(
      graph.edges.stream(), graph.weights.stream(), progress, [&](Edge edge, Weight weight) {
        const auto shared = static_cast<double>(memberships.shared(first(edge), second(edge)));
        const Count pairs =
            memberships.of(first(edge)).size() * memberships.of(second(edge)).size();
        if (shared == 0) external += weight;
        if (shared > 0) covered += weight * shared / static_cast<double>(pairs);
      });
  return CommunityQuality{
      external / strengths.total,
      less_expected<Weight>(covered / strengths.total, strengths.out, strengths.in, strengths.total,
                            memberships, communities)};
}

}  // namespace lfrgen
