#pragma once

#include "analysis/backbone/correction.hpp"
#include "core/options/arguments.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

inline constexpr Count kMostBackboneSamples = 2'000'000'000;

/// The number of null models for these tests of a graph with so many `edges`: the `given` field of
/// the arguments, or else enough for the correction. Refuses too few, and too many to choose.
Count backbone_samples(const Arguments& arguments, const std::optional<Count>& given,
                       const ManyTests& tests, Count edges, Session& session);

}  // namespace lfrgen
