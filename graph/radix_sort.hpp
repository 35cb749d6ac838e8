#pragma once

#include <span>

#include "graph/edge.hpp"

namespace lfrgen {

/// Sorts edges that fit the cache, by the bits in which they can differ. No first node is below
/// `lowest`, and `spare` has room for all of them.
void radix_sort(std::span<Edge> edges, Node lowest, Edge* spare);

}  // namespace lfrgen
