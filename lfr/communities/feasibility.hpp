#pragma once

#include "model/planted/planting.hpp"

// Checks that need no draw and no memory for the nodes. Their verdict does not depend on the seed.

namespace lfrgen {

/// Gives missing bounds feasible values, or throws InputError with the obstacle and the nearest
/// values of single options that would remove it. Returns a typical degree sequence.
DegreeSequence resolve(LfrParameters& model);
DegreeSequence resolve(DegreeParameters& model);

/// Whether `resolve` would accept it.
bool is_feasible(LfrParameters model);

/// Widens the given bounds on community sizes by the least that lets `resolve` accept the model:
/// the upper one if that will do, and else the lower one too. Leaves it alone if nothing will.
void widen_communities(LfrParameters& model);

}  // namespace lfrgen
