#include "analysis/triads.hpp"

#include <numeric>

#include "analysis/row_scan.hpp"
#include "analysis/triangles.hpp"
#include "core/support/parallel.hpp"

namespace lfrgen {
namespace {

// In the order of kTriadNames.
// clang-format off
enum Triad {
  k003, k012, k102, k021D, k021U, k021C, k111D, k111U,
  k030T, k030C, k201, k120D, k120U, k120C, k210, k300
};
// clang-format on

/// How a node is joined to a neighbour.
enum Link : std::uint8_t { kNone, kOut, kIn, kMutual };

constexpr Link opposite(Link link) { return link == kMutual ? link : Link(kMutual - link); }

/// The triad of a node with these links to two others, if those are not joined.
constexpr Triad open_triad(Link one, Link other) {
  if (one == other) return one == kOut ? k021D : one == kIn ? k021U : k201;
  if (one != kMutual && other != kMutual) return k021C;
  return one == kIn || other == kIn ? k111D : k111U;
}

/// The triangle whose three corners would be these open triads.
Triad closed_triad(const std::array<Triad, 3>& corners) {
  const auto count = [&](Triad open) { return std::count(corners.begin(), corners.end(), open); };
  if (count(k201) > 0) return count(k201) == 3 ? k300 : k210;
  if (count(k111D) + count(k111U) == 0) return count(k021C) == 3 ? k030C : k030T;
  return count(k021D) > 0 ? k120D : count(k021U) > 0 ? k120U : k120C;
}

/// Triangles, by the links from the low to the middle node, from the low to the high one, and from
/// the middle to the high one.
using Triangles = std::array<std::array<std::array<Count, 4>, 4>, 4>;

// Every arc is listed at its end of lower degree, as twice the other end, and 1 if it comes from
// there. So a mutual pair is two neighbouring entries.

Node end_of(Node entry) { return entry / 2; }
Link link_of(Node entry) { return entry % 2 == 0 ? kOut : kIn; }

EdgeStream sorted_upward(EdgeStream arcs, std::span<const Degree> out, std::span<const Degree> in,
                         Context context) {
  const auto height = [=](Node node) { return make_word(out[node] + in[node], node); };
  const auto upward = [=](Edge arc) {
    return height(first(arc)) < height(second(arc)) ? make_arc(first(arc), 2 * second(arc))
                                                    : make_arc(second(arc), 2 * first(arc) + 1);
  };
  return sorted_edges(mapped(std::move(arcs), upward), static_cast<Node>(out.size()), context,
                      GraphKind::kDirected);
}

/// `links` has one for each node, and is all kNone before and after.
void add_triangles(std::span<const Edge> row, const RowPart& part, std::span<std::uint8_t> links,
                   Triangles& found) {
  for (const Edge arc : row) links[end_of(second(arc))] |= link_of(second(arc));
  Node previous = kNoNode;
  for (const Edge arc : row) {
    const Node middle = end_of(second(arc));
    if (std::exchange(previous, middle) == middle) continue;
    const std::span<const Node> entries = part.heads_of(middle);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const std::uint8_t closing = links[end_of(entries[i])];
      if (closing == kNone) continue;
      const bool is_mutual = i + 1 < entries.size() && (entries[i] ^ entries[i + 1]) == 1;
      ++found[links[middle]][closing][is_mutual ? kMutual : link_of(entries[i])];
      i += is_mutual ? 1 : 0;
    }
  }
  for (const Edge arc : row) links[end_of(second(arc))] = kNone;
}

/// Adds triangles of one kind, and takes their corners off the open triads.
void add_closed(Link low_middle, Link low_high, Link middle_high, Count count,
                TriadCensus& census) {
  const std::array corners{open_triad(low_middle, low_high),
                           open_triad(opposite(low_middle), middle_high),
                           open_triad(opposite(low_high), opposite(middle_high))};
  census[closed_triad(corners)] += count;
  for (const Triad corner : corners) census[corner] -= count;
}

void add_closed(EdgeList& upward, Node nodes, Context context, TriadCensus& census) {
  PerWorker<std::pair<Buffer<std::uint8_t>, Triangles>> workers;
  scan_against_parts(upward, nodes, context, [&](std::span<const Edge> rows, const RowPart& part) {
    auto& own = workers.local();
    own.first.resize(nodes, kNone);
    for_each_row(rows, [&](auto row) { add_triangles(row, part, own.first, own.second); });
  });
  for (std::size_t worker = 0; worker < workers.size(); ++worker) {
    for (const Link a : {kOut, kIn, kMutual}) {
      for (const Link b : {kOut, kIn, kMutual}) {
        for (const Link c : {kOut, kIn, kMutual})
          add_closed(a, b, c, workers[worker].second[a][b][c], census);
      }
    }
  }
}

/// Counts every two links of a node as an open triad, and returns the number of mutual pairs.
Count add_corners(EdgeList& upward, std::span<const Degree> out, std::span<const Degree> in,
                  TriadCensus& census) {
  Buffer<Degree> mutual(out.size(), 0);
  Count pairs = 0;
  Edge previous = kNoEdge;
  upward.stream().drain_in_order([&](std::span<const Edge> arcs) {
    for (const Edge arc : arcs) {
      if ((std::exchange(previous, arc) ^ arc) != 1) continue;
      ++pairs;
      ++mutual[first(arc)];
      ++mutual[end_of(second(arc))];
    }
  });
  for (Node node = 0; node < out.size(); ++node) {
    const std::array<Count, 4> own{0, out[node] - mutual[node], in[node] - mutual[node],
                                   mutual[node]};
    for (const Link link : {kOut, kIn, kMutual}) {
      const Link next = Link(link % 3 + 1);
      census[open_triad(link, link)] += Count{own[link] * (own[link] - 1) / 2};
      census[open_triad(link, next)] += Count{own[link] * own[next]};
    }
  }
  return pairs;
}

/// Each pair of nodes lies in n - 2 triads, which leaves those with only one pair, or none.
void add_sparse(Node nodes, Count mutual, Count one_way, TriadCensus& census) {
  const __uint128_t thirds = std::max(nodes, 2U) - 2;
  census[k102] = mutual * thirds;
  census[k012] = one_way * thirds;
  for (std::size_t triad = k021D; triad < census.size(); ++triad) {
    census[k102] -= census[triad] * (kTriadNames[triad][0] - '0');
    census[k012] -= census[triad] * (kTriadNames[triad][1] - '0');
  }
  census[k003] = triples_among(nodes) - std::accumulate(census.begin(), census.end(), census[k003]);
}

std::size_t memory_of_nodes(Node nodes) { return worker_count() * nodes + sizeof(Degree) * nodes; }

}  // namespace

__uint128_t triples_among(Node nodes) {
  return nodes < 3 ? 0 : __uint128_t{nodes} * (nodes - 1) * (nodes - 2) / 6;
}

TriadCensus count_triads(EdgeStream arcs, std::span<const Degree> out, std::span<const Degree> in,
                         Context context) {
  const auto nodes = static_cast<Node>(out.size());
  const Context share = context.without(memory_of_nodes(nodes) + memory_for_row_scan(0) +
                                        WordStream::memory_for_serial_drain());
  EdgeList upward(share.share(0.35));
  sorted_upward(std::move(arcs), out, in, share.share(0.65)).drain_serially(upward.appender());
  TriadCensus census{};
  const Count mutual = add_corners(upward, out, in, census);
  add_closed(upward, nodes, share.share(0.65), census);
  add_sparse(nodes, mutual, upward.size() - 2 * mutual, census);
  return census;
}

std::size_t triad_memory(Node nodes, Count arcs) {
  return triangle_memory(nodes, arcs) + memory_of_nodes(nodes);
}

}  // namespace lfrgen
