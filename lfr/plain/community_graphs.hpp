#pragma once

#include "lfr/plain/blueprint.hpp"

namespace lfrgen {

/// Makes the graph inside each community: small ones side by side in the cache, large ones one
/// after the other on all threads. Community rewiring switches away, inside its community, each
/// edge that an earlier community has made too. Reorders the members.
SubgraphReport make_community_graphs(Blueprint& blueprint, const Method& method, Seed seed,
                                     EdgeVisitor out, Context context);

/// An estimate of what community rewiring holds, on top of the share.
std::size_t claimed_edges_memory(const LfrParameters& model, const DegreeSequence& degrees);

/// An estimate of the least share that it needs.
std::size_t community_graphs_memory(const LfrParameters& model, const DegreeSequence& degrees,
                                    const Method& method);

}  // namespace lfrgen
