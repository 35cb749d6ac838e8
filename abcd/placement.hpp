#pragma once

#include "abcd/abcd_laws.hpp"
#include "model/planted/seating.hpp"

namespace lfrgen {

/// Which node is in which communities. The members' internal degrees are still open.
struct Placed {
  Seating seating;
  std::shared_ptr<const Memberships> memberships;
  /// With overlap: that of the members' degrees and their numbers of communities, if both vary.
  std::optional<double> correlation{};
};

/// Chooses the outliers. In order of falling degree, each other node then takes a random free place
/// whose communities are large enough for it, or else the largest that is left. Throws BadDraw.
Placed place_nodes(const AbcdLaws& laws, const NodeDegrees& degrees, const CommunitySizes& primary,
                   Seed seed, const Progress& progress);

}  // namespace lfrgen
