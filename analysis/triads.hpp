#pragma once

#include <array>

#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// Holland and Leinhardt's names of the 16 ways in which arcs can join three nodes. The digits
/// count the mutual, the one-way and the empty pairs.
inline constexpr std::array<std::string_view, 16> kTriadNames{
    "003",  "012",  "102", "021D", "021U", "021C", "111D", "111U",
    "030T", "030C", "201", "120D", "120U", "120C", "210",  "300"};

/// The number of triples of nodes of each kind.
using TriadCensus = std::array<__uint128_t, kTriadNames.size()>;

/// C(n, 3).
__uint128_t triples_among(Node nodes);

/// Lists the triangles as `count_triangles` does, in the same time and share. The other kinds
/// follow from those and from each node's numbers of mutual and one-way neighbours.
TriadCensus count_triads(EdgeStream arcs, std::span<const Degree> out, std::span<const Degree> in,
                         Context context);

/// The least share.
std::size_t triad_memory(Node nodes, Count arcs);

}  // namespace lfrgen
