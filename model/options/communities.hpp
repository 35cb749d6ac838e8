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

/// So many nodes are in no community.
struct Outliers {
  Node nodes = 0;
};

/// How a real graph is imitated.
struct Replication {
  std::optional<Node> scale;
  /// Whether its nodes keep their internal and external degrees.
  bool keeps_split = false;

  Node copies() const { return scale.value_or(1); }
};

/// MixingChoice: the share of all edges, and how it holds for each node. The second requires a
/// mixing.
extern const OptionGroup kMixingOptions;
extern const OptionGroup kNodeMixingOptions;
/// SizeLaw.
extern const OptionGroup kSizeLawOptions;
/// Overlap.
extern const OptionGroup kOverlapOptions;
/// Outliers.
extern const OptionGroup kOutlierOptions;
/// CommunityInput, in place of the sizes and the overlap.
extern const OptionGroup kGivenCommunityOptions;
/// GraphInput and Replication, in place of the degree law.
extern const OptionGroup kReplicaOptions;

/// Turns shares of overlapping nodes and of outliers into numbers, once that of all `nodes` is
/// known.
void resolve_shares(Arguments& arguments, Node nodes);

/// The job's spelling. If each node has its own μ, that stands in for --mixing.
Spelling spelling_with_mixing(const Arguments& arguments);

}  // namespace lfrgen
