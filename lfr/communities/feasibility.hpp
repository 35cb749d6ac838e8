#pragma once

#include "lfr/communities/parameters.hpp"

// Checks that need no draw and no memory for the nodes. Their verdict does not depend on the seed.

namespace lfrgen {

/// Gives missing bounds feasible values, or throws InputError with the obstacle and the nearest
/// values of single options that would remove it. Returns a typical degree sequence.
DegreeSequence resolve(LfrParameters& model);
DegreeSequence resolve(DegreeParameters& model);

}  // namespace lfrgen
