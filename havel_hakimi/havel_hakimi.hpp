#pragma once

#include "core/graph/degree_sequence.hpp"
#include "core/graph/edge_stream.hpp"

namespace lfrgen {

/// Streams a simple graph with the given degrees, which must be graphical, as sorted edges
/// between ranks (EM-HH). Linear time; memory in the number of distinct degrees.
///
/// The node of the highest remaining degree is joined to the next ones. Where that splits a group
/// of equal degree, its *last* nodes are taken, so the order by rank stays an order by degree.
EdgeStream havel_hakimi(const DegreeSequence& degrees);

}  // namespace lfrgen
