#pragma once

#include "core/options/arguments.hpp"
#include "randomization/method.hpp"

// The options of every job that draws a random graph.

namespace lfrgen {

/// What those options say beside the Method.
struct Sampling {
  /// Manifests have the rounds as a number even if they were chosen, and so have to say which it
  /// was.
  enum class RoundsRule { kFixed, kAuto };

  std::optional<Count> seed;
  RoundsRule rounds_rule = RoundsRule::kAuto;
  /// Whether the job has a graph with the right degrees to start from. A command or a model sets it
  /// when it prepares its arguments.
  bool has_input_start = false;
};

/// Method and Sampling.
extern const OptionGroup kMethodOptions;

}  // namespace lfrgen
