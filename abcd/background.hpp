#pragma once

#include "model/planted/planting.hpp"
#include "model/subgraph.hpp"

namespace lfrgen {

/// The name of the background graph's layer.
inline constexpr const char* kBackgroundGraph = "background graph";

/// What is known of a background graph only once it is made.
struct BackgroundCounts {
  /// The edges whose ends share no community.
  Count external_edges = 0;
  /// Further copies of edges that several communities made. The background got their ends.
  Count repeats = 0;
};

/// The background graph's layer, which follows that of the communities, and the relay that the
/// communities' layer needs for it.
struct Background {
  std::shared_ptr<const Layer> layer;
  std::shared_ptr<Relay> of_communities;
  std::shared_ptr<const BackgroundCounts> counts;
};

/// For a graph on all nodes with these `degrees`, which has none of the `internal_edges` that the
/// communities make.
Background background_of(Buffer<Degree> degrees, Count internal_edges,
                         std::shared_ptr<const Memberships> memberships, Community communities,
                         const Planting& model, Seed seed);

}  // namespace lfrgen
