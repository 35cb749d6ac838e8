#pragma once

#include "randomization/pgcb/plan.hpp"
#include "randomization/randomizer.hpp"

namespace lfrgen {

/// EM-PGCB: the rounds of EM-GCB on all workers, with messages in buckets and never sorted.
///
/// A round is cut into buckets that fit the cache, and runs of buckets form macrochunks that fit
/// the budget. Both are cut by the degrees at their positions, so neither can come out too large.
/// O(m) time a round, in which each edge is written and read at most twice.
/// The last round is traded as the result is drained. Arcs that all fit the budget are not sent.
/// In a team, each process gives any part of the edges and gets another.
EdgeStream em_parallel_global_curveball(const Chain& chain, const PgcbPlan& plan, EdgeStream edges,
                                        Context context);

}  // namespace lfrgen
