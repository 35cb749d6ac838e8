#pragma once

#include "core/graph/edge_stream.hpp"
#include "core/storage/context.hpp"
#include "randomization/kernel/schedule.hpp"

namespace lfrgen {

/// EM-GCB: rounds in which every node trades once, so that successors are computed and not stored.
/// One priority queue holds the messages of this round and one those of the next.
void em_global_curveball(const Schedule& schedule, EdgeSource& in, EdgeVisitor out,
                         Context context);

std::size_t em_global_curveball_memory(const DegreeSequence& degrees);

}  // namespace lfrgen
