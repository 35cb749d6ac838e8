#pragma once

#include "core/support/random.hpp"
#include "core/support/word.hpp"

namespace lfrgen {

// All take time in the standard deviation of their result, and give the same on every CPU.

/// How many of `drawn` items are among the `marked` ones of `all`: the hypergeometric distribution.
Count marked_among(Count drawn, Count marked, Count all, Random& random);

/// How many of so many independent `trials` succeed: the binomial distribution.
Count successes_among(Count trials, double chance, Random& random);

/// How many pairs lie within the `marked` ones, if an even number of `all` items is paired at
/// random.
Count pairs_within(Count marked, Count all, Random& random);

}  // namespace lfrgen
