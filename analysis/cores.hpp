#pragma once

#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// The largest k for which the graph has a k-core: a subgraph in which every degree is at least k.
/// It takes one sort, and reads each node's neighbours once, from scratch space if need be.
Degree largest_core(EdgeStream edges, std::span<const Degree> degrees, Context context);

/// The least share.
std::size_t core_memory(Node nodes, Count edges);

}  // namespace lfrgen
