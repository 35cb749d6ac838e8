#pragma once

#include "core/storage/buckets.hpp"

namespace lfrgen {

/// Collective, for buckets with the same bounds in all processes. Moves the words so that each
/// process has one stretch of their sorted order, and as many as the others as far as `cuts` allow.
/// Returns how many this one has then.
///
/// The places of the cuts are found by counting, so the parts are even for any keys. Only buckets
/// that a cut goes through are read for that, and they pass through `spare`.
Count deal_in_order(Buckets& buckets, Cuts cuts, Team& team, BlockStore& spare);

}  // namespace lfrgen
