#pragma once

#include "core/graph/weights.hpp"
#include "core/support/random.hpp"

namespace lfrgen {

/// How near the strengths of a graph are to those that were wanted.
struct StrengthMatch {
  /// Pearson's, over the nodes that have an edge. For arcs it is the lesser of those for the out-
  /// and the in-strengths. Undefined if the strengths are all equal.
  std::optional<double> correlation;
  /// The largest error, as a share of its node's strength.
  double worst_error = 0;

  /// Keeps the worse of each figure.
  void include(const StrengthMatch& other);
};

/// Annealing numbers the two ends of each edge with 32 bits.
inline constexpr Count kMostAnnealedEdges = (Count{1} << 31) - 1;

/// Deals the weights of the `real` edges out to the new `edges`, so that each node keeps its
/// strength as nearly as simulated annealing can make it. Both graphs have the same degrees, and no
/// two weights have opposite signs. Afterwards `weights` has one for each of `edges`, in their
/// order. It runs on one thread, in O(m log m) time.
StrengthMatch anneal(const GraphShape& shape, std::span<const Edge> real,
                     std::span<const Edge> edges, std::span<Weight> weights, Seed seed,
                     const Progress& progress);

/// What that takes beside its arguments.
std::size_t memory_for_annealing(const GraphShape& shape);

}  // namespace lfrgen
