#pragma once

#include "model/model.hpp"

namespace lfrgen {

/// The rule for edges between two stand-ins, which have the numbers from `own` on.
struct JoinsStandIns {
  bool operator()(Edge edge) const { return (first(edge) >= own) & (second(edge) >= own); }
  Node own;
};

/// Where a star's sampler reports.
struct StarReport {
  /// For the pieces of the block. It may be empty.
  Census::Entry census;
  /// Counts the stars for which no legal graph was found.
  std::shared_ptr<std::atomic<Count>> failures;
};

/// The most edges of a star in this `graph` that `star_sampler` draws in memory, even beyond the
/// cache.
Count largest_own_sample(const GraphShape& graph, const Method& method);

/// For a `star`, whose stand-ins have the ids from `nodes` on. The configuration model would join
/// many stand-ins, so this pairs their ends with those of the block from the start, and takes
/// global switches that keep them apart.
Subgraph::Sampler star_sampler(const Subgraph& star, Node nodes, const StarReport& report);

}  // namespace lfrgen
