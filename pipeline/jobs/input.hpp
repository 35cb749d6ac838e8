#pragma once

#include "core/formats/reading/graph_reader.hpp"
#include "pipeline/run/session.hpp"

namespace lfrgen {

/// The stage that reads `--input`, or takes `pairs`, and warns of what it dropped. The graph's
/// edges may stay in the stage's scratch space.
Graph read_input(const Settings& settings, std::optional<std::span<const NodePair>> pairs,
                 Run& run);

}  // namespace lfrgen
