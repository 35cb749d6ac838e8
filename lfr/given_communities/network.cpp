#include "lfr/given_communities/network.hpp"

#include <numeric>

#include "core/support/opaque.hpp"

namespace lfrgen {
namespace {

constexpr std::size_t kAhead = 32;

Edge between_places(Edge edge, const Cover& cover) {
  const std::span<const Community> communities = cover.memberships().of(first(edge));
  const std::span<const Index> others = cover.seats_of(second(edge));
  auto other = others.begin();
  for (std::size_t i = 0; i < communities.size(); ++i) {
    const Index begin = cover.first_place(communities[i]);
    while (others.end() - other > 1 && *other < begin) ++other;
    if (other != others.end() && *other - begin < cover.size(communities[i]))
      return make_arc(cover.seats_of(first(edge))[i], *other);
  }
  return make_arc(cover.seats() + first(edge), cover.seats() + second(edge));
}

EdgeStream sorted_by_place(EdgeStream edges, const Cover& cover, Context context) {
  auto sorter =
      std::make_unique<Sorter>(cover.places(), edges.size(), Sorter::Shape::kEven, context);
  edges.drain([&](std::span<const Edge> block) {
    const Edge* const last = &block.back();
    const auto placed = [&](const Edge& edge) {
      cover.prefetch_seats(second((&edge)[std::min<std::ptrdiff_t>(kAhead, last - &edge)]));
      return between_places(edge, cover);
    };
    visit_mapped(block, placed, sorter->pusher());
  });
  return stream_of(std::move(sorter));
}

/// Most are read once or never, so they stay in RAM only if all of them fit.
std::size_t share_for_edges(const Graph& graph) {
  const std::size_t all = sizeof(Edge) * graph.edges->size() * 5 / 4 + 512 * kKiB;
  return all <= graph.edge_share ? all : std::min(graph.edge_share, 4 * kMiB);
}

}  // namespace

RealGraph::RealGraph(Graph graph, const Cover& cover, Context context)
    : labels(std::move(graph.labels)),
      dropped(graph.dropped),
      edge_share_(share_for_edges(graph)),
      edges_(std::make_unique<EdgeList>(context.with(edge_share_))),
      first_edges_(1, 0) {
  release(graph.degrees);
  release(graph.in_degrees);
  split.in.assign(cover.places(), 0);
  if (has_arcs(graph.kind)) split.out.assign(cover.places(), 0);
  take(sorted_by_place(stream_of(std::move(graph.edges)), cover, context));
  for (Community part = 0; part < cover.global_part(); ++part) {
    const std::span<const Degree> own = cover.part_of(split.in, part);
    const Count ends = std::accumulate(own.begin(), own.end(), Count{0});
    first_edges_.push_back(first_edges_.back() + (split.has_arcs() ? ends : ends / 2));
  }
}

void RealGraph::take(EdgeStream sorted) {
  Degree* const of_second = split.in.data();
  Degree* const of_first = split.has_arcs() ? split.out.data() : of_second;
  sorted.drain_in_turns([&](std::span<const Edge> edges) {
    for (std::size_t i = 0; i < edges.size(); ++i) {
      prefetch_to_write(of_second + second(edges[std::min(i + kAhead, edges.size() - 1)]));
      ++of_first[first(edges[i])];
      ++of_second[second(edges[i])];
    }
    edges_->append(edges);
  });
}

}  // namespace lfrgen
