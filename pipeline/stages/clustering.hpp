#pragma once

#include "model/planted/planting.hpp"
#include "pipeline/stages/finisher.hpp"

namespace lfrgen {

/// Switches edges until the mean local clustering coefficient of an undirected benchmark is on
/// target, or warns of the value that a bounded search reached.
std::shared_ptr<const Finisher> target_clustering(const LfrParameters& model);

}  // namespace lfrgen
