#pragma once

#include "model/model.hpp"
#include "model/planted/planting.hpp"

// The graph of the edges that leave the communities of the top level.

namespace lfrgen {

/// The name of its layer.
inline constexpr const char* kGlobalGraph = "global graph";

/// For the part of the typical `degrees` that `mixing` makes external.
Outline::OfLayer global_outline(const Planting& model, const DegreeSequence& degrees,
                                const Mixing& mixing);

/// It has no rules yet. Throws BadDraw if no graph has the degrees.
Subgraph global_graph(RankedNodes external, Seed seed);

/// Each node's edges of that kind in a finished graph, of which each process has a part.
Buffer<Degree> external_degrees(EdgeList& edges, CopiedMemberships memberships, bool only_heads,
                                Team& team);

/// What so many `edges` between the communities of one level need, to connect them in so many
/// `groups`. Throws BadDraw if they are too few.
Cohesion cohesion_between(const Planting& model, std::shared_ptr<const Memberships> memberships,
                          Community communities, Count edges, Count groups = 1);

/// Forbids the edges whose ends share a community, among so many `copies` of the nodes.
std::shared_ptr<const EdgeRules> rules_between(std::shared_ptr<const Memberships> memberships,
                                               Node copies = 1);

}  // namespace lfrgen
