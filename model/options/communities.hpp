#pragma once

#include "core/options/arguments.hpp"
#include "model/planted/planting.hpp"

// The options that say what a benchmark's communities are like, or give them.

namespace lfrgen {

struct MixingChoice {
  /// Missing beside `by_node`, and if a replica keeps its own.
  std::optional<double> mu;
  std::optional<Input> by_node;
  MixingRule rule = MixingRule::kMean;
};

/// How a real graph is imitated.
struct Replication {
  std::optional<Node> scale;
  /// Whether its nodes keep their internal and external degrees.
  bool keeps_split = false;

  Node copies() const { return scale.value_or(1); }
};

/// MixingChoice.
extern const OptionGroup kMixingOptions;
/// SizeLaw.
extern const OptionGroup kSizeLawOptions;
/// Overlap.
extern const OptionGroup kOverlapOptions;
/// CommunityInput, in place of the last two groups.
extern const OptionGroup kGivenCommunityOptions;
/// GraphInput and Replication, in place of the degree law.
extern const OptionGroup kReplicaOptions;

/// Turns a share of overlapping nodes into their number, once that of all `nodes` is known.
void resolve_overlap(Arguments& arguments, Node nodes);

/// The job's spelling. If each node has its own μ, that stands in for --mixing.
Spelling spelling_with_mixing(const Arguments& arguments);

}  // namespace lfrgen
