#pragma once

#include "lfr/communities/assignment.hpp"
#include "lfr/hierarchical/macro_level.hpp"

namespace lfrgen {

/// The lower level of a hierarchy, numbered by macro community and then by decreasing size.
struct MicroCommunities {
  Seating seating;
  Memberships memberships;
  CommunitySizes sizes{};
  /// It counts only the ends that stay in their macro community.
  MixingQuality quality{};
  Adjustments adjustments{};
};

/// Parts each macro community as a plain benchmark is, many side by side. The degree of each of
/// their members is lowered to the edges that leave its micro communities. Throws BadDraw.
MicroCommunities part_macro_communities(const Hierarchy& model, const NodeDegrees& degrees,
                                        std::span<const Node> overlapping_nodes, Seating& of_macros,
                                        Seed seed, const Progress& progress);

/// What that takes beside its result.
std::size_t memory_for_parting(const Hierarchy& model);

}  // namespace lfrgen
