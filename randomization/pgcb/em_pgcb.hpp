#pragma once

#include "core/graph/edge_stream.hpp"
#include "core/storage/context.hpp"
#include "randomization/kernel/schedule.hpp"
#include "randomization/pgcb/plan.hpp"

namespace lfrgen {

/// EM-PGCB: the rounds of EM-GCB on all workers, with messages in buckets and never sorted.
///
/// A round is cut into buckets that fit the cache, and runs of buckets form macrochunks that fit
/// the budget. Both are cut by the degrees at their positions, so neither can come out too large.
/// O(m) time a round, in which each edge is written and read at most twice.
void em_parallel_global_curveball(const Schedule& schedule, const PgcbPlan& plan, EdgeSource& in,
                                  EdgeVisitor out, Context context);

}  // namespace lfrgen
