#pragma once

#include "model/model.hpp"

namespace lfrgen {

/// Whether a star of this size is drawn in memory by `star_sampler`, even beyond the cache.
bool has_own_sample(Count edges, GraphKind kind, const Method& method);

/// For a `star`, whose stand-ins have the ids from `nodes` on. The configuration model
/// would join many stand-ins, so this pairs their ends with those of the block from the start, and
/// takes global switches that keep them apart. It reports the block's pieces to any `census`.
Subgraph::Sampler star_sampler(const Subgraph& star, Node nodes, Census::Entry census);

}  // namespace lfrgen
