#pragma once

#include "core/options/arguments.hpp"

// The options of the stages that work on a finished benchmark, whichever model made it.

namespace lfrgen {

/// Both numbers are set if the benchmark is weighted.
struct WeightLaw {
  std::optional<double> mixing;
  std::optional<double> strength_exponent;
  /// Whether strengths that cannot be met get a warning in place of a refusal.
  bool tolerates_strengths = false;
};

struct ClusteringTarget {
  std::optional<double> coefficient;
};

/// WeightLaw.
extern const OptionGroup kWeightOptions;
/// ClusteringTarget.
extern const OptionGroup kClusteringOptions;

}  // namespace lfrgen
