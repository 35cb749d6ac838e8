#pragma once

#include "lfr/communities/assignment.hpp"

namespace lfrgen {

/// Changes a repaired assignment of in-degrees until the members of each community have the
/// out-degrees to give each other their internal arcs, and the others those for its external ones.
/// No degree changes. Returns each seat's internal out-degree. Throws BadDraw.
Buffer<Degree> balance_arcs(Assignment& assignment, const Planting& model, const NodeDegrees& in,
                            const OutDegrees& out, Seed seed, const Progress& progress);

}  // namespace lfrgen
