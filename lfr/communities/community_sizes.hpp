#pragma once

#include "model/planted/planting.hpp"

// The *demands* are the internal degrees of all memberships; each needs a community that is larger.

namespace lfrgen {

/// The first demand, in decreasing order, for which no place is left in a large enough community.
std::optional<Node> first_misfit(const CommunitySizes& sizes, const DegreeSequence& demands);

/// The sizes, `smallest` or more, that result if each community takes the largest demands left and
/// is just large enough for them. An incomplete last one is left out. Any larger sizes fit too.
CommunitySizes least_sizes(const DegreeSequence& demands, Node smallest);

/// The largest size that is drawn. It is below the model's bound where a larger community would
/// leave its members too few neighbours outside.
Node size_cap(const Planting& model);

/// Sizes within the bounds that add up to the model's seats. Later attempts lean further and
/// further towards fewer, or towards more, communities.
CommunitySizes draw_sizes(const Planting& model, unsigned attempt, Seed seed);

/// Changes drawn sizes, within the bounds, until every demand has a place. Returns whether it had
/// to.
bool fit_sizes(CommunitySizes& sizes, const DegreeSequence& demands, const Planting& model);

}  // namespace lfrgen
