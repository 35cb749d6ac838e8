#pragma once

#include "pipeline/commands/scoring/score_inputs.hpp"

namespace lfrgen {

/// Copies a caller's arrays, and refuses those that do not fit together. The option "found" goes
/// before its array, and is left to be read.
ScoreInputs inputs_from(const Clusterings& given, const Arguments& arguments, bool wants_graph,
                        Run& run);

}  // namespace lfrgen
